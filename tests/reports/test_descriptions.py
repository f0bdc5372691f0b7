from made_reports import EN, finding, report

from confere.checker.results import Edition, Value
from confere.parser.document import Place
from confere.reports import describe
from confere.reports.items import gather


def others(*findings):
    (item,) = gather([finding("a", element="Laje", place=Place(1)), *findings])
    return describe.others(item, EN)


def again(id_, page, element="Laje", **changes):
    return finding(id_, group="a", element=element, place=Place(page), **changes)


def test_the_same_slip_again_is_only_a_place():
    assert others(again("b", 9), again("c", 3), again("d", 3)) == {"also": ["pages 3, 9 (3×)"]}


def test_the_rows_of_a_table_share_a_line():
    found = (again("b", 4, "Caixa › Mx"), again("c", 4, "Caixa › My"), again("d", 7, "Caixa › Xy"))
    assert others(*found) == {"also": ["Caixa › Mx; My · page 4", "Caixa › Xy · page 7"]}


def test_an_effect_shows_its_own_values():
    effect = again("b", 2, cause="a", subject="α", stated=Value(20, "°", 0), expected=Value(26, "°", 0))
    assert others(effect) == {"effects": ["page 2 · α: stated 20°, expected 26°"]}


def test_editions_are_grouped_by_how_they_were_known():
    editions = (Edition("NBR 1", 2019, "latest"), Edition("NBR 2", 2014, "cited"), Edition("NBR 3", 2022, "latest"))
    said = describe.editions(report(editions=editions), EN)
    assert said == "NBR 1:2019, NBR 3:2022 (latest edition); NBR 2:2014 (edition cited)"
