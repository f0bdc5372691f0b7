"""Whatever a file holds, reading it gives a well-formed Document or a ConfereError."""

import random

from made_docx import paragraph, run, write_docx

from confere.parser.readers import read, read_string
from confere.parser.words import ConfereError

MARKUP = (
    r"$ $$ \[ \] \( \) { } _ ^ \frac \sqrt \sqrt[ \left( \right. \bar \text{ \begin{cases} \end{cases} \\ & "
    r"\over \tag{1} \sum \quad <table> </table> <tr> <td> <sub> </sub> <sup> </sup> <li> <h1> <br> <!-- --> "
    "| * ** ~~ ` ``` # - --- = + ( ) (1) ![a](b) &le; ² ₁ ' • 1,5 2.1 x laje Viga \0 \u200b \u0301"
)
FRAGMENTS = [*MARKUP.split(), " ", "  ", "\t", "\t", "\n", "\n", "\n\n", "\r", "R E L G E R"]
WORD_TAGS = {
    "w": "p p p r r t t tbl tr tc tab br sym fldChar fldSimple drawing txbxContent ins",
    "m": "oMath oMath oMathPara r t e e f num d sSub sub sSup sup rad acc nary m mr eqArr",
}
TAGS = [f"{prefix}:{name}" for prefix, names in WORD_TAGS.items() for name in names.split()]


def assert_well_formed(document):
    for block in document.blocks:
        assert len({len(row) for row in block.rows}) <= 1
        for text in (block.text, *(cell for row in block.rows for cell in row)):
            assert text.starts == sorted(text.starts)
            assert len(text.starts) == len(text.places)
            assert text.string.count("{") == text.string.count("}")
            assert not set(text.string) & set("\0\t\n")
            assert all(1 <= (place.line or place.paragraph) <= document.length for place in text.places)


def is_read(path):
    try:
        assert_well_formed(read(path))
    except ConfereError:
        return False
    return True


def random_text(chance, length):
    return "".join(chance.choices(FRAGMENTS, k=chance.randrange(length)))


def random_xml(chance, tag, depth):
    if tag.endswith(":t") or not depth:
        text = random_text(chance, 4).replace("\0", "")
        return run(text) if tag[0] == "w" else f"<m:e>{run(text)}</m:e>"
    inside = "".join(random_xml(chance, child, depth - 1) for child in chance.choices(TAGS, k=chance.randrange(5)))
    return f"<{tag}>{inside}</{tag}>"


def test_any_text():
    chance = random.Random(1)
    for _ in range(1500):
        assert_well_formed(read_string(random_text(chance, 40)))


def test_any_bytes(tmp_path):
    chance = random.Random(2)
    outcomes = set()
    for _ in range(200):
        start = chance.choice([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"PK\x03\x04"])
        (tmp_path / "a.txt").write_bytes(start + chance.randbytes(chance.randrange(12)))
        outcomes.add(is_read(tmp_path / "a.txt"))
    assert outcomes == {True, False}


def test_any_arrangement_of_word_elements(tmp_path):
    chance = random.Random(3)
    for _ in range(200):
        equation = paragraph(random_xml(chance, "m:oMath", 4))
        body = paragraph("Viga") + random_xml(chance, "w:p", 4) + equation + random_xml(chance, "w:tbl", 4)
        assert is_read(write_docx(tmp_path / "a.docx", body))


def test_any_damage_to_a_docx(tmp_path):
    chance = random.Random(4)
    path = write_docx(tmp_path / "a.docx", paragraph("h = 12"))
    whole = path.read_bytes()
    outcomes = set()
    for _ in range(300):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        path.write_bytes(damaged)
        outcomes.add(is_read(path))
    assert outcomes == {True, False}
