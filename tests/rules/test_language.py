"""Each mistake in a pack is reported with its file, its line and its cause."""

import pytest

from confere.parser.words import ConfereError
from confere.rules.notation import load_notation
from confere.rules.packfile import read_pack
from confere.rules.rulebook import build_rulebook, load_rulebook

NAMES = """format 1
quantity width [cm] title pt "largura" en "width"
quantity stress [MPa] title pt "tensão" en "stress"
attribute soil title pt "solo" en "soil" value sand "areia" value clay "argila"
rule first title pt "Uma" en "One" source "Item 1" require width >= 1 cm
"""
RULE = 'rule own title pt "Regra" en "Rule" source "Item 2"\n'
QUANTITY = 'quantity depth [cm] title pt "altura" en "depth"\n'


def load(tmp_path, source):
    path = tmp_path / "own.rules"
    path.write_text(source, encoding="utf-8")
    return build_rulebook([read_pack(path, load_notation().units)])


def refusal(action):
    with pytest.raises(ConfereError) as caught:
        action()
    return caught.value.words


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (RULE + "require widht >= 2 cm", "unknown quantity: widht; did you mean width?"),
        (RULE + "require width >= 2", "the dimensions disagree"),
        (RULE + "require width >= 2 cm + stress", "the dimensions disagree"),
        (RULE + "require width >= 2 furlongs", "unknown unit: furlongs"),
        (RULE + "require width[MPa] >= 2", "width is not measured in MPa"),
        (RULE + "require width >= 2,5 cm", 'found ",5"'),
        (RULE + "require width >= 1e999 cm", "number too large"),
        (RULE + "require 2 cm <= 3 cm", "the left side must begin with a quantity"),
        (RULE + "require width >= root(width)", "unknown function: root"),
        (RULE + "require width >= abs(width, width)", "abs takes one argument"),
        (RULE + "require factor(2) >= 1", "factor takes a quantity's name"),
        (RULE + "require width >= " + "abs(" * 200 + "width" + ")" * 200, "nested too deeply"),
        (RULE + "require width >= 2 cm when " + "not " * 200 + "worked", "nested too deeply"),
        (RULE + "require width >= 2 cm when soil = rock", "unknown value of soil: rock"),
        (RULE + "require width >= 2 cm when colour in (red)", "unknown attribute: colour"),
        (RULE + "require width >= 2 cm when stated height", "unknown quantity: height"),
        (RULE + 'require width >= 2 cm when says "[de]"', "the phrase has no required word"),
        (RULE + "require width >= 2 cm tolerance 3", "give the tolerance in %"),
        (RULE + "require width >= 2 cm kind big", "unknown kind: big"),
        (RULE + "require width >=", "found the end of the file"),
        (RULE + "requires width >= 2 cm", "found"),
        (RULE.strip() + " advisory", 'rule own has no "derive" or "require"'),
        (RULE.strip().replace("own", "first") + " require width >= 2 cm", "first already exists in own.rules"),
        (QUANTITY + "range 9 to 2", "a range goes from low to high"),
        (QUANTITY + "default 3 MPa", "the value is not measured in MPa"),
        (QUANTITY + "safe middle", "unknown name: middle"),
        (QUANTITY + 'written "altura de"', "the # that marks the number is missing"),
        (QUANTITY + "met by steel", "unknown name: steel"),
        ('quantity width title pt "a" en "b"', 'width exists; use "extend"'),
        ('extend height symbols "H"', "unknown name: height"),
        ('extend soil symbols "S"', "this line does not apply to soil"),
        ("table t keys soil gives k\nrow sand -> 1, 2", "the row needs 2 values"),
        ("table t keys soil gives k\nrow rock -> 1", "unknown value of soil: rock"),
        ("table t keys width gives k\nrow wide -> 1", "wide is not a number"),
        ("table t keys width [MPa] gives k row 1 -> 1", "width is not measured in MPa"),
        ("table t keys soil gives k interpolated row sand -> 1", "soil is no number to interpolate on"),
    ],
    ids=lambda each: each[-32:],
)
def test_mistake_gives_file_line_and_cause(tmp_path, entry, cause):
    source = NAMES + entry
    line = source.count("\n") + 1
    words = refusal(lambda: load(tmp_path, source))
    assert f"own.rules, line {line}: " in words.en
    assert f"own.rules, linha {line}: " in words.pt
    assert cause in words.en


@pytest.mark.parametrize(("source", "cause"), [("", "must begin with"), ("format 2", "needs a newer confere")])
def test_pack_must_declare_a_known_format(tmp_path, source, cause):
    assert cause in refusal(lambda: load(tmp_path, source)).en


def test_missing_pack_and_empty_folder_are_refused(tmp_path):
    assert "cannot read the rules" in refusal(lambda: load_rulebook([tmp_path / "none.rules"])).en
    assert "holds no .rules file" in refusal(lambda: load_rulebook([tmp_path])).en


def test_line_breaks_mean_nothing(tmp_path):
    source = NAMES + QUANTITY + "range 2 to 90 default 40 safe low " + RULE + 'require depth[cm] >= 12 passes "h = 20"'
    rulebook = load(tmp_path, " ".join(source.split("\n")))
    assert rulebook.vocabulary.quantities["depth"].default == pytest.approx(0.4)
    assert rulebook.rules["own"].examples[0].text == "h = 20"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_pack_saved_by_notepad_is_read(tmp_path, encoding):
    path = tmp_path / "own.rules"
    path.write_bytes(NAMES.replace("\n", "\r\n").encode(encoding))
    rulebook = build_rulebook([read_pack(path, load_notation().units)])
    assert rulebook.vocabulary.quantities["stress"].title.pt == "tensão"
