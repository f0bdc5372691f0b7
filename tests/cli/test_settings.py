"""confere.toml, --config, --edition and --rules."""

import json
from pathlib import Path

import pytest

PACK = """format 1
rule obra.concreto
  title pt "Concreto da obra" en "The job's concrete"
  source "Especificação 12"
  require fck >= 40 MPa
"""


def settle(text, encoding="utf-8"):
    Path("confere.toml").write_bytes(text.encode(encoding))


def document(confere, *arguments):
    return json.loads(confere("check", *arguments, "--format", "json").out)["documents"][0]


def raised(confere, *arguments):
    found = document(confere, *arguments)["findings"]
    return {each["rule"]: each["severity"] for each in found if each["severity"] != "note"}


@pytest.mark.parametrize(
    ("text", "encoding", "expected"),
    [
        ("", "utf-8", {"self.arithmetic": "error"}),
        ('# exceção\r\nignore = ["self.arithmetic"]\r\n', "cp1252", {}),
        ('select = ["6118"]', "utf-16", {}),
        ('[severity]\nself.arithmetic =\xa0"Alerta"', "utf-8-sig", {"self.arithmetic": "warning"}),
    ],
)
def test_rules_are_selected_ignored_and_regraded(confere, text, encoding, expected):
    settle(text, encoding)
    assert raised(confere, "wrong.md") == expected


def test_a_value_that_the_memorial_only_implies(confere):
    Path("slab.md").write_text("# Laje L1\n\nfct,m = 2,90 MPa\n", "utf-8")
    assert "6118.fctm" not in raised(confere, "slab.md")
    settle('[values]\nfck = "C40"\ncaa = "iii"')
    assert "6118.fctm" in raised(confere, "slab.md")


def test_the_option_overrides_the_edition_of_the_file(confere):
    settle('[editions]\n"NBR 6118" = "2014"')
    for options, year in (((), 2014), (("--edition", "NBR 6118:2023"), 2023)):
        editions = document(confere, "right.md", *options)["editions"]
        assert {"standard": "NBR 6118", "year": year, "basis": "chosen"} in editions
    run = confere("check", "right.md", "--edition", "6118:2015")
    assert (run.status, run.err.count("there is no NBR 6118 of 2015")) == (2, 1)


def test_a_pack_is_added_by_option_or_relative_to_the_settings(confere):
    Path("owner").mkdir()
    Path("owner/obra.rules").write_text(PACK, "utf-8")
    Path("owner/criteria.toml").write_text('rules = ["obra.rules"]', "utf-8")
    for options in (("--rules", "owner/obra.rules"), ("--config", "owner/criteria.toml")):
        assert raised(confere, "right.md", *options) == {"obra.concreto": "error"}


def test_every_list_says_that_settings_shaped_it(confere):
    settle('ignore = ["self.arithmetic"]')
    run = confere("check", "wrong.md", "-o", "list.html", "-o", "list.json")
    assert "Own criteria applied: confere.toml" in run.out
    assert "Own criteria applied: confere.toml" in Path("list.html").read_text("utf-8")
    assert json.loads(Path("list.json").read_bytes())["criteria"] == ["confere.toml"]


def test_settings_that_notepad_renamed_are_pointed_out(confere):
    Path("confere.toml.txt").write_text('ignore = ["self.arithmetic"]', "utf-8")
    run = confere("check", ".", "--jobs", 1)
    assert (run.status, "toml" in run.out) == (1, False)
    assert "rename it to confere.toml" in run.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[values]\nfck = 30 MPa", "line 2 is not understood: fck = 30 MPa (texts"),
        ("ignore = [“self”]", "straight quotes"),
        ('ignore = ["self"', "line 1"),
        ('rules = ["C:\\Obras\\a.rules"]', "use / for \\"),
        ('rules = ["C:\\regras\\tanque.rules"]', "use / for \\"),
        ("[values]\nfck = 30\nfck = 40", "already set"),
        ("ignorar = []", "unknown setting: ignorar"),
        ('ignore = "self"', "must be a list"),
        ('[values]\nfck = 30\nignore = ["self"]', "before the first [section]"),
        ("format = 2\nnovelty = 1", "needs a newer confere"),
        ('ignore = ["6118.fcmt"]', "no rule is called 6118.fcmt; perhaps 6118."),
        ("select = []", "every rule off"),
        ('[severity]\nself = "grave"', "error, warning or note"),
        ("[editions]\n9999 = 2014", "unknown standard"),
        ("[values]\nFCK = 30", "perhaps fck"),
        ('[values]\nfck = "30 cm"', "not a plausible value in MPa"),
        ('[values]\ncaa = "V"', "must be one of"),
        ("\0\1\2\3", "not a text file"),
    ],
)
def test_a_mistake_gets_one_line_with_the_file_and_the_cause(confere, text, cause):
    settle(text)
    status, out, err = confere("check", "right.md", "--config", "confere.toml")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("confere: confere.toml: ")
    assert cause in err


def test_missing_settings_are_said_in_portuguese(confere):
    assert "arquivo não encontrado" in confere("check", "right.md", "--config", "x.toml", "--lang", "pt").err
