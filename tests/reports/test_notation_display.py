from string import Formatter

import pytest
from made_reports import EN, PT

from confere.parser.document import Place
from confere.reports.notation import as_html, readable, readable_around
from confere.reports.wording import _phrases


@pytest.mark.parametrize(
    ("linear", "shown"),
    [
        ("f_{ct,m}·0,20^{3}", "fct,m·0,20³"),
        ("{{M_{d}}/{b·d^{2}}}", "Md/(b·d²)"),
        ("{{a + b}/{2}}", "(a + b)/2"),
        ("1/{{a}/{b}}", "1/(a/b)"),
        ("{{a}/{b}}^{2}", "(a/b)²"),
        ("40^{2/3}", "40^(2/3)"),
        ("5600·√{f_{ck} + 8}", "5600·√(fck + 8)"),
        ("d}/{2}} = x_{1", "d/2 = x1"),
    ],
)
def test_maths_on_one_line_keeps_its_meaning(linear, shown):
    assert readable(linear) == shown


def test_the_point_at_issue_is_found_again_without_the_markup():
    text = "M_{d} = {{8·5^{2}}/{8}} = 52"
    assert readable_around(text, len(text) - 2, len(text)) == ("Md = (8·5²)/8 = ", "52", "")


def test_html_stacks_fractions_marks_the_point_and_escapes_the_rest():
    html = as_html("{{12}/{<b>}}", 2, 4)
    assert html == '<span class="fraction"><span><mark>12</mark></span><span>&lt;b&gt;</span></span>'


def test_endless_nesting_is_still_shown():
    assert "x" in readable("{" * 5000 + "x")


def test_places_are_listed_in_runs():
    pages = [Place(page=page) for page in (9, 3, 7, 8, 3)]
    assert (EN.where(pages), PT.where([Place(line=4)]), EN.where([Place()])) == ("pages 3, 7–9", "linha 4", "")


def test_both_languages_of_a_phrase_have_the_same_blanks():
    for key, words in _phrases().items():
        pt, en = ({name for _, name, _, _ in Formatter().parse(text) if name} for text in words)
        assert pt == en, key
