"""What becomes of an item in the next revision, by real audits of both."""

import hashlib
import textwrap
from dataclasses import replace

import pytest
from auditing import audit
from made_reports import EN, listing_of

from confere import Auditor
from confere.parser.document import Gap, Place
from confere.parser.words import Words
from confere.reports import describe
from confere.reports.rows import all_rows

FRAME = """
# Materiais
Concreto C35. Classe de agressividade II.
# Viga V3
bw = 20 cm
h = 60 cm
{}
# Viga V4
Vd = 1,4 · 31,0 = 43,4 kN
"""
SUM = "Pk = 315 + 120 + 26 = 361 kN"
INPUT = "Ac = bw · h = 25 · 60 = 1500 cm²"
CLASS = "fct,m = 2,56 MPa"
VERDICT = "σ = 412 kPa ≤ σadm = 350 kPa → OK"
BARS = "As = 4,62 cm²\nAdotado: 3 φ 12,5"
TABLE = "| Carga | Valor (kN) |\n|---|---|\n| Laje | 41,5 |\n| Parede | 22,0 |\n| Viga | 13,2 |\n| Total | {} |"


def revision(text, framed=True):
    text = FRAME.format(text) if framed else textwrap.dedent(text)
    return replace(audit(text), path="m.md", sha256=hashlib.sha256(text.encode()).hexdigest())


def rounds(*reports):
    """The last list."""
    rows = None
    for report in reports:
        listing = listing_of([report], previous=rows)
        rows = [row for row, _ in all_rows(listing, EN)]
    return listing


def first(listing):
    return next(each for each in (*listing.items, *listing.carried) if each.number == 1)


@pytest.mark.parametrize(
    ("before", "after", "state"),
    [
        (SUM, "Pk = 315 + 120 + 26 = 461 kN", "resolved"),
        (SUM, "Pk = 461 kN", "resolved"),
        (SUM, "Pk = 46,1 tf", "resolved"),
        (SUM, "Pk = 215 + 120 + 26 = 361 kN", "resolved"),
        (SUM, "Pk = 340 + 135 + 30 = 505 kN", "resolved"),
        (SUM, "Pk = 361 kN", "persisting"),
        (SUM, "Pk = 36,1 tf", "persisting"),
        (SUM, "Pk = 315 + 120 + 26 = 416 kN", "persisting"),
        (SUM, "A carga total adotada é de 361 kN.", "persisting"),
        (SUM, "Pd = 1,4 · 361 = 505,4 kN", "persisting"),
        (f"{SUM}\nResumo: Pk = 361 kN", "Pk = 315 + 120 + 26 = 461 kN\nResumo: Pk = 361 kN", "persisting"),
        (SUM, "A carga total vale 461 kN.", "resolved"),
        (SUM, "# Resumo\n| Viga | Pk (kN) |\n|---|---|\n| V3 | 461 |\n| V7 | 212 |", "resolved"),
        (SUM, "# Resumo\n| Viga | Pk (kN) |\n|---|---|\n| V3 | 361 |\n| V7 | 212 |", "persisting"),
        (SUM, "# Resumo\nA viga V3 recebe 36,1 tf.", "persisting"),
        (SUM, "A carga total vale 400 kN.", "unconfirmed"),
        (SUM, "A cura dura 7 dias.", "removed"),
        (BARS, "Armadura inferior: 3 φ 12,5", "persisting"),
        (SUM, "Pk = 315 + 120 + 26 = 461 kN\nPd = 1,4 · 361 = 505,4 kN", "persisting"),
        (SUM, "Pk = 461 kN no total (361 kN por estaca)", "unconfirmed"),
        (SUM, "Pk = 461 kN\nNesta revisão a carga passou de 361 kN para 461 kN.", "resolved"),
        (
            f"Pk = 315 + 20 + 26 = 361 kN\n{SUM}",
            "Pk = 316 + 19 + 26 = 361 kN\nPk = 340 + 135 + 30 = 505 kN",
            "resolved",
        ),
        (SUM, "Pk = 400 kN", "unconfirmed"),
        (SUM, "Pk = 461 tf", "unconfirmed"),
        (SUM, "Pk = 300 + 61 = 361 kN", "unconfirmed"),
        (SUM, "Pk = \ufffd", "unconfirmed"),
        (SUM, "", "removed"),
        (f"{SUM}\nPk = 315 + 90 + 26 = 431 kN", "Pk = 315 + 90 + 26 = 431 kN", "removed"),
        (f"{SUM}\nPk = 315 + 90 + 26 = 431 kN", "Pk = 315 + 95 + 26 = 436 kN", "unconfirmed"),
        ("Vd = 1,4 · 31,0 = 34,4 kN", "", "removed"),
        (INPUT, "Ac = bw · h = 20 · 60 = 1200 cm²", "resolved"),
        (INPUT, "Ac = 1500 cm²", "persisting"),
        (INPUT, "", "removed"),
        (CLASS, "fct,m = 3,21 MPa", "resolved"),
        (CLASS, "fct,m = 0,321 kN/cm²", "resolved"),
        (VERDICT, "σ = 318 kPa ≤ σadm = 350 kPa → OK", "resolved"),
        (VERDICT, "σ = 412 kPa ≤ σadm = 450 kPa → OK", "resolved"),
        (VERDICT, "σ = 412 kPa", "persisting"),
        (BARS, "As = 4,62 cm²\nAdotado: 4 φ 12,5", "resolved"),
        (BARS, "Adotado: 3 φ 12,5", "persisting"),
        (TABLE.format("67,7"), TABLE.format("76,7"), "resolved"),
        (TABLE.format("67,7"), "Carga total: 67,7 kN", "persisting"),
        (TABLE.format("67,7"), "", "removed"),
    ],
)
def test_only_the_right_value_resolves_an_item(before, after, state):
    listing = rounds(revision(before), revision(after))
    assert first(listing).state == state
    assert listing.fails("warning") == (state == "persisting")


@pytest.mark.parametrize(("concrete", "state"), [("Concreto C25.", "resolved"), ("Concreto usinado.", "persisting")])
def test_an_unchanged_value_is_right_only_if_its_rule_now_says_so(concrete, state):
    revised = FRAME.format(CLASS).replace("Concreto C35.", concrete)
    assert first(rounds(revision(CLASS), revision(revised, framed=False))).state == state


@pytest.mark.parametrize(
    ("after", "state"),
    [
        ("# 7 Laje de fundo do poço\nq = 2,5 + 3,0 = 5,5 kN/m²", "resolved"),
        ("# 7 Laje de fundo do poço\nq = 2,5 + 3,0 = 6,5 kN/m²", "persisting"),
        ("# 7 Laje de fundo do poço\nq = 6,5 kN/m²", "persisting"),
        ("", "removed"),
    ],
)
def test_a_renamed_element_is_followed_but_not_taken_for_its_sibling(after, state):
    sibling = "\n# 8 Laje de fundo da caixa\nq = 4,5 + 1,25 = 5,75 kN/m²"
    before = "# 2 Laje de fundo\nq = 2,5 + 3,0 = 6,5 kN/m²"
    listing = rounds(*(revision(text + sibling, framed=False) for text in (before, after)))
    assert [each.state for each in (*listing.items, *listing.carried)] == [state]


@pytest.mark.parametrize(("second", "state"), [("461", "resolved"), ("361", "persisting")])
def test_every_occurrence_has_to_be_mended(second, state):
    before = f"# Pilar P1\n{SUM}\n# Pilar P2\n{SUM}"
    after = f"# Pilar P1\nPk = 461 kN\n# Pilar P2\nPk = {second} kN"
    assert first(rounds(revision(before, framed=False), revision(after, framed=False))).state == state


def test_an_occurrence_that_lost_its_working_is_remembered_while_another_is_still_found():
    texts = [(SUM, SUM), (SUM, "Pk = 361 kN"), ("Pk = 461 kN", "Pk = 361 kN")]
    reports = [revision(f"# Pilar P1\n{one}\n# Pilar P2\n{other}", framed=False) for one, other in texts]
    assert [each.element for each in first(rounds(*reports[:2])).occurrences] == ["Pilar P1", "Pilar P2"]
    assert [each.element for each in first(rounds(*reports)).occurrences] == ["Pilar P2"]


def test_renumbered_members_keep_their_items():
    text = f"# Viga V{{}}\nMd = 1,4 · 30,0 = 24,0 kN·m\n# Viga V{{}}\n{SUM}"
    listing = rounds(*(revision(text.format(*names), framed=False) for names in ((5, 6), (6, 7))))
    assert [each.state for each in (*listing.items, *listing.carried)] == ["persisting"] * 2


def test_a_slip_whose_heading_is_gone_keeps_its_item():
    before, after = (
        revision(f"# Viga V1\nh = 50 cm\n{heading}{SUM}", framed=False) for heading in ("# Pilar P2\n", "")
    )
    listing = rounds(before, after)
    assert [(each.number, each.state) for each in (*listing.items, *listing.carried)] == [(1, "persisting")]


def test_a_passage_beside_what_could_not_be_read_is_not_called_removed():
    gap = Gap(Place(line=7), Words("figura", "a picture"))
    assert first(rounds(revision(SUM), replace(revision(""), gaps=(gap,)))).state == "unconfirmed"
    assert first(rounds(revision(SUM), replace(revision("Pk = 461 kN"), gaps=(gap,)))).state == "resolved"


def test_switching_a_check_off_resolves_nothing(tmp_path):
    (tmp_path / "confere.toml").write_text('ignore = ["self.arithmetic"]')
    silent = Auditor(config=tmp_path / "confere.toml").audit_text(FRAME.format(SUM))
    assert first(rounds(revision(SUM), replace(silent, path="m.md", sha256="1"))).state == "unconfirmed"


def test_before_and_after_are_shown():
    assert first(rounds(revision(SUM), revision("Pk = 461 kN"))).change == (SUM, "Pk = 461 kN")
    assert first(rounds(revision(SUM), revision("Pk = 361 kN"))).change == (SUM, "Pk = 361 kN")
    assert first(rounds(revision(SUM), revision(""))).change == (SUM, "")


@pytest.mark.parametrize(
    ("later", "counts"),
    [
        (["Pk = 461 kN", SUM], "0 new, 0 persisting, 1 regression, 0 resolved"),
        (["Pk = 461 kN", "Pk = 361 kN"], "0 new, 0 persisting, 1 regression, 0 resolved"),
        (["", SUM], "0 new, 0 persisting, 1 regression, 0 resolved"),
        (["Pk = 461 kN", "Pk = 461 kN\nSem mais."], "0 new, 0 persisting, 0 resolved"),
        (["", "Sem mais."], "0 new, 0 persisting, 0 resolved"),
        (["Pk = 461 kN", ""], "0 new, 0 persisting, 0 resolved, 1 passage removed"),
        (["Pk = 361 kN", "Pk = 361 kN"], "0 new, 1 persisting, 0 resolved"),
        (["Pk = 361 kN", "Pk = 361 kN\nSem mais.", "Pk = 461 kN"], "0 new, 0 persisting, 1 resolved"),
    ],
)
def test_counts_cover_one_round_and_what_comes_back_is_a_regression(later, counts):
    listing = rounds(*map(revision, (SUM, *later)))
    assert describe.state_counts(listing, EN) == counts
    assert [each.number for each in (*listing.items, *listing.carried)] == [1]
