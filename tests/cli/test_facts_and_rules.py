import csv
import json
from pathlib import Path
from typing import get_args

import pytest

from confere.parser.facts import How
from confere.reports.wording import phrase

PACK = """format 1
rule obra.concreto
  title pt "Concreto da obra" en "Concrete | of the job"
  source "Especificação 12"
  require fck >= 40 MPa
  passes "Concreto C40."
  flags "Concreto {}."
"""


def test_facts_are_shown_under_their_element(confere):
    run = confere("facts", "right.md", "--lang", "pt")
    assert (run.status, "Viga V1" in run.out) == (0, True)
    (line,) = (line for line in run.out.splitlines() if " Md " in line)
    assert all(part in line for part in ("28 kN·m", "calculado", "linha 7"))


@pytest.mark.parametrize("how", get_args(How))
def test_every_way_a_fact_is_got_has_its_words(how):
    assert all(phrase(f"how.{how}"))


def test_facts_go_to_csv(confere):
    assert confere("facts", "right.md", "-o", "facts.csv").status == 0
    rows = csv.DictReader(Path("facts.csv").read_text("utf-8-sig").splitlines())
    assert ("fck", "30", "MPa", "3") in [(row["quantity"], row["value"], row["unit"], row["line"]) for row in rows]
    assert confere("facts", "right.md", "-o", "facts.xlsx").status == 2


def test_a_document_without_values_has_no_facts(confere):
    Path("letter.txt").write_text("Prezados, segue o memorial.", "utf-8")
    assert confere("facts", "letter.txt")[:2] == (0, "0 facts\n")


def test_rules_are_listed_in_each_format(confere):
    Path("obra.rules").write_text(PACK.format("C30"), "utf-8")
    terminal, as_json, markdown = (
        confere("rules", "--rules", "obra.rules", "--format", style).out for style in ("terminal", "json", "markdown")
    )
    ids = [entry["id"] for entry in json.loads(as_json)]
    assert {"self.arithmetic", "6118.fctm", "obra.concreto"} <= set(ids)
    assert all(f"  {id_} " in terminal and f"| `{id_}` |" in markdown for id_ in ids)
    assert "| `obra.concreto` | Concrete \\| of the job | Especificação 12 |" in markdown


def test_a_packs_examples_are_tried(confere):
    Path("obra.rules").write_text(PACK.format("C30"), "utf-8")
    assert confere("rules", "--test", "obra.rules")[:2] == (0, "2 examples, 0 failed\n")
    Path("obra.rules").write_text(PACK.format("C45"), "utf-8")
    run = confere("rules", "--test", "obra.rules")
    assert run.status == 1
    assert run.out.startswith("obra.rules:7: obra.concreto: this example should be flagged")


def test_a_mistake_in_a_pack_gets_its_file_and_line(confere):
    Path("obra.rules").write_text(PACK.replace("fck >=", "fkc >="), "utf-8")
    status, out, err = confere("check", "right.md", "--rules", "obra.rules")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "obra.rules, line 5" in err


def test_explain_shows_a_rule_a_family_or_a_built_in_check(confere):
    assert "derive fctm" in confere("explain", "[6118.FCTM]").out
    assert all(f"rule 6118.fctk.{part}" in confere("explain", "6118.fctk").out for part in ("inf", "sup"))
    assert confere("explain", "self.arithmetic").out.startswith("self.arithmetic: ")


def test_explain_suggests_what_was_meant(confere):
    run = confere("explain", "fctm")
    assert (run.status, "perhaps" in run.err, "6118.fctm" in run.err) == (2, True, True)
