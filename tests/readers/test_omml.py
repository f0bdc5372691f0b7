import pytest
from made_docx import maths, paragraph, table, val

from confere.parser.document import UNREADABLE
from confere.parser.limits import MAX_NESTING
from confere.parser.readers import gaps


def structure(tag, properties="", **arguments):
    return maths(tag, f"<m:{tag}Pr>{properties}</m:{tag}Pr>", *(maths(*item) for item in arguments.items()))


def row(*cells):
    return maths("mr", *(maths("e", cell) for cell in cells))


CASES = maths("eqArr", maths("e", "2&cm"), maths("e", "h/10"))


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        (["𝑑=ℎ", "−", "4", ",", "5"], "d = h−4,5"),
        (["x<", "=", "3"], "x <= 3"),
        ([structure("sSubSup", e="M", sub="d", sup="+")], "M_{d}^{+}"),
        ([structure("sSub", e=structure("sSup", e="l", sup="2"), sub="x")], "l_{x}^{2}"),
        (["12 cm", structure("sSup", e="", sup="2")], "12 cm^{2}"),
        ([structure("sSup", e="d", sup="′")], "d'"),
        ([structure("f", num="1", den=structure("f", num="a", den="b"))], "{{1}/{{{a}/{b}}}}"),
        ([structure("f", val("m:type", "skw"), num="a+b", den="2")], "{{a+b}/{2}}"),
        ([structure("f", val("m:type", "noBar"), num="15", den="20")], "15 ; 20"),
        ([structure("rad", "<m:degHide/>", deg="3", e="25")], "√{25}"),
        ([structure("rad", val("m:degHide", "off"), deg="3", e="900")], "{900}^{1/3}"),
        ([maths("d", maths("e", "a"), maths("e", "b"))], "(a|b)"),
        ([structure("d", val("m:begChr", "{") + val("m:endChr", "}"), e="a+b")], "(a+b)"),
        (["c≥", structure("d", val("m:begChr", "{") + "<m:endChr/>", e=CASES)], "c ≥ 2cm ; h/10"),
        (["2", structure("func", fName="sen", e="30°")], "2 sen 30°"),
        ([structure("nary", val("m:chr", "∑") + "<m:supHide/>", sub="i", sup="n", e="P")], "Σ_{i}P"),
        ([structure("nary", sub="0", sup="L", e="q")], "∫_{0}^{L}q"),
        ([structure("acc", e="a"), structure("bar", val("m:pos", "top"), e="a"), structure("bar", e="a")], "âāa"),
        ([structure("limLow", e=structure("groupChr", e="2+3"), lim="cargas")], "2+3"),
        (["1", structure("phant", val("m:show", "0"), e="0"), structure("phant", e="5")], "15"),
        (["A=", structure("borderBox", e="7 m")], "A = 7 m"),
        ([maths("m", row("p", "=2+3"), row("", "=5"))], "p = 2+3 = 5"),
        ([structure("d", e=maths("m", row("1", "200")))], "(1 ; 200)"),
        (["h=", "<w:del><m:r><m:t>10</m:t></m:r></w:del><m:r><w:ins><m:t>12</m:t></w:ins></m:r>"], "h = 12"),
        (["h=1", structure("f", "<m:ctrlPr><w:del/></m:ctrlPr>", num="", den="")], "h = 1"),
        (["h=", "<m:novelty/>"], f"h = {UNREADABLE}"),
    ],
)
def test_equation_becomes_linear_notation(docx, equation, expected):
    [block] = docx(paragraph(maths("oMath", *equation))).blocks
    assert (block.kind, block.text.string) == ("equation", expected)


def test_lines_of_a_display_are_apart_unless_they_go_on(docx, content):
    display = maths("oMathPara", maths("oMath", "g=25·0,12"), maths("oMath", "=3"), maths("oMath", "q=2"))
    assert content(docx(paragraph(display))) == ["g = 25·0,12 = 3", "q = 2"]


@pytest.mark.parametrize(
    "body",
    [
        paragraph(maths("oMath", structure("eqArr", e="z=0,9d#(4)"))),
        paragraph("\t", maths("oMath", "z=0,9d"), "\t(4)"),
        table(["", paragraph(maths("oMath", "z=0,9d")), "(4)"]),
    ],
)
def test_equation_number_is_not_a_factor(docx, body):
    [block] = docx(body).blocks
    assert (block.text.string, block.tag) == ("z = 0,9d", "4")


def test_equation_nested_past_the_limit_is_unread(docx):
    nested = "1"
    for _ in range(MAX_NESTING + 1):
        nested = structure("d", e=nested)
    document = docx(paragraph(maths("oMath", "x=", nested)))
    assert UNREADABLE in document.blocks[0].text.string
    assert [gap.reason for gap in document.gaps] == [gaps.TOO_DEEP]
