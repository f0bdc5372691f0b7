"""Whole memorials, written as consultants do: silent as they stand, and flagged once a slip is planted."""

from pathlib import Path

import pytest
from auditing import raised

MEMORIALS = {path.stem: path.read_text(encoding="utf-8") for path in Path(__file__).with_name("memorials").glob("*.md")}

# Each slip keeps its own arithmetic right, so that only a rule can see it.
SLIPS = [
    ("slabs", "μx = 6,10", "μx = 4,23", "slab.plate-simple"),
    ("slabs", "φ6,3 c/15 (2,08", "φ8 c/24 (2,08", "6118.slab-bars"),
    ("slabs", "0,25 × 1,282 = 0,32", "0,25 × 1,795 = 0,45", "6118.vrd1.tau"),
    ("slabs", "× 100 × 9 = 56,2", "× 100 × 12 = 74,9", "6118.vrd1"),
    ("slabs", "× 100 × 12 = 1,21", "× 100 × 9 = 0,90", "6118.slab-as-min"),
    ("slabs", "0,90 cm²/m → φ5 c/21", "0,60 cm²/m → φ5 c/30", "6118.slab-secondary"),
    ("slabs", "π × 16 = 361,1", "π × 20 = 411,3", "6118.punch-stress.perimeter"),
    ("slabs", "0,010 × 25)^(1/3) = 0,805", "0,010 × 40)^(1/3) = 0,942", "6118.punch-trd1"),
    ("slabs", "1,5 × 420/43,5 = 14,5", "420/43,5 = 9,7", "6118.progressive-collapse"),
    ("footings", "adotado h = 70", "adotado h = 55", "6118.footing-rigid"),
    ("footings", "adotado B = 205", "adotado B = 170", "ftg.plan-size.area"),
    ("footings", "0,15 × 80 = 104,5", "0,15 × 20 = 95,5", "ftg.ceb70-flexure.arms"),
    ("footings", "65 × 43,48) = 15,01", "70 × 43,48) = 13,94", "ftg.ceb70-flexure.steel"),
    ("footings", "1,4 × 1250/(265 × 205) = 0,03221", "1250/(265 × 205) = 0,02301", "ftg.base-pressure.design"),
    ("footings", "1,61 × 240/50 = 7,73", "240/43,5 = 5,52", "ftg.struts.steel"),
    ("footings", "| 400 | 140 | 125 | 40 | 251", "| 500 | 140 | 125 | 40 | 314", "6122.compressed-area.pressure"),
    ("piles", "C = 250", "C = 400", "geo.decourt-quaresma.soil"),
    ("piles", "α = 0,30", "α = 0,60", "geo.decourt-factors"),
    ("piles", "1,4 × 0,95 × 2,14 = 2,85", "2,1 × 0,95 × 2,14 = 4,27", "cap.blevot-two.limit"),
    ("piles", "admissível de 500", "admissível de 470", "cap.pile-load.allowable"),
    ("wall", "φ = 30°", "φ = 26°", "geo.rankine"),
    ("wall", "× 4,00² = 47,95", "× 4,00 = 11,99", "geo.thrust"),
    ("wall", "4,00/2 = 90,57", "4,00/3 = 81,69", "geo.thrust.overturning"),
    ("wall", "/(47,95 + 13,32) = 1,62", "/47,95 = 2,06", "geo.thrust.sliding"),
    ("wall", "(1 + 6 × 0,331/2,60) = 122,1", "(1 + 3 × 0,331/2,60) = 95,7", "geo.thrust.base"),
]


@pytest.mark.parametrize("name", ["slabs", "footings", "piles", "wall"])
def test_a_sound_memorial_raises_nothing(name):
    assert [finding.message.en for finding in raised(MEMORIALS[name])] == []


@pytest.mark.parametrize(("name", "right", "wrong", "rule"), SLIPS)
def test_a_planted_slip_breaks_its_rule(name, right, wrong, rule):
    assert right in MEMORIALS[name]
    assert rule in {finding.rule for finding in raised(MEMORIALS[name].replace(right, wrong, 1))}


def test_a_table_of_footings_is_judged_row_by_row():
    findings = raised("""
        | Fundação | ap (cm) | bp (cm) | A (cm) | B (cm) | H (cm) | d (cm) | h0 (cm) | Vol. (m³) |
        |---|---|---|---|---|---|---|---|---|
        | S1 | 40 | 20 | 200 | 180 | 60 | 55 | 20 | 1,28 |
        | S2 | 40 | 20 | 200 | 180 | 60 | 65 | 20 | 1,28 |
        | S3 | 50 | 20 | 240 | 210 | 70 | 65 | 25 | 1,60 |
    """)
    assert {(each.place.line, each.stated.value) for each in findings} == {(4, 65), (5, 1.6)}


@pytest.mark.parametrize(
    ("formula", "is_wrong"),
    [("M1A = p·B·xA²/2", False), ("M1A = p·B·xA/2", True), ("M1A = p·B·xA²/2 + xA", True), ("M1A = p·B·K/2", False)],
)
def test_a_formula_in_symbols_must_keep_its_dimensions(formula, is_wrong):
    assert [each.kind for each in raised(f"# Sapata S1\n{formula}")] == ["formula"] * is_wrong
