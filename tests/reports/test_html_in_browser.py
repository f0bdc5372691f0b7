"""The HTML report as the reviewer uses it, in Chromium."""

import shutil
from dataclasses import replace

import pypdfium2 as pdfium
import pytest
from made_reports import EN, PT, calculation, finding, listing_of, report

from confere.parser.document import Gap, Place
from confere.parser.words import Words
from confere.reports import html_report
from confere.reports.model import Row
from confere.reports.remarks import Remarks
from confere.reports.rows import all_rows

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--disable-gpu", "--disable-quic", "--no-first-run",
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
]  # fmt: skip

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")


@pytest.fixture(scope="module")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    """Opens the report of a listing. A script error or a breach of the page's policy fails the test."""
    page, problems = browser.new_page(viewport={"width": 1100, "height": 600}), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))

    def opened(listing, say=EN, anchor=""):
        path = tmp_path / "report.html"
        path.write_bytes(html_report.render(listing, say))
        page.goto(path.as_uri() + anchor)
        return page

    yield opened
    page.close()
    assert not problems


def seen(page, selector):
    return [" ".join(text.split()) for text in page.locator(f"{selector}:visible").all_inner_texts()]


def cards(page):
    return [int(number) for number in seen(page, "article .number")]


def leftovers(page):
    return [int(number) for number in seen(page, ".carried td:first-child")]


def is_in_view(page, selector):
    top, bar = (page.locator(each).first.bounding_box() for each in (selector, "#filters"))
    return bar["y"] + bar["height"] <= top["y"] < page.viewport_size["height"] - 20


def printed(page):
    with pdfium.PdfDocument(page.pdf(prefer_css_page_size=True)) as document:
        return [" ".join(sheet.get_textpage().get_text_range().split()) for sheet in document]


def station():
    """Item 1 starts in the well and recurs in the tank; item 2 only has an effect on the tank's roof."""
    found = (
        finding("a", element="Poço › Parede", place=Place(2)),
        finding("b", element="Poço › Tampa", place=Place(2)),
        finding("c", element="Tanque › Parede", place=Place(7), group="a", text="V = 81,7 kN", point="81,7"),
        finding("d", element="Tanque › Parede", place=Place(7), severity="warning"),
        finding("e", element="Tanque › Tampa", place=Place(8), cause="b", severity="note"),
        finding("f", element="Tanque 2", place=Place(9), severity="note"),
    )
    unread = [calculation("Tanque › Parede", "unread", place=Place(page), text=f"k{page} = ?") for page in (5, 5, 7)]
    gaps = (Gap(Place(6), Words("Sem texto.", "No text.")),)
    return listing_of([report(*found, format="pdf", length=10, calculations=tuple(unread), gaps=gaps)])


def test_an_item_counts_wherever_it_occurs_or_has_an_effect_and_a_structure_holds_its_parts(show):
    page = show(station())
    counts = [row.locator("td").all_inner_texts() for row in page.locator(".counts tbody tr").all()]
    assert counts == [
        ["Tanque", "2", "1", ""], ["Parede", "1", "1", ""], ["Tampa", "1", "", ""],
        ["Poço", "2", "", ""], ["Parede", "1", "", ""], ["Tampa", "1", "", ""],
        ["Tanque 2", "", "", "1"],
    ]  # fmt: skip
    for element, numbers in {"Tanque": [1, 2, 3], "Tanque › Parede": [1, 3], "Tanque › Tampa": [2]}.items():
        page.select_option("#element", label=element)
        assert cards(page) == numbers


def test_each_row_of_the_summary_leads_to_as_many_items_as_it_counts(show):
    listing = station()
    first, *others = listing.reviews[0].items
    items = (replace(first, remarks=Remarks("dismissed")), *others)
    page = show(replace(listing, reviews=(replace(listing.reviews[0], items=items),)))
    for row in page.locator(".counts tbody tr").all():
        row.locator("button").click()
        kinds = [".error:not(.dismissed)", ".warning", ".note", ".dismissed"]
        counts = [int(text or 0) for text in row.locator("td + td").all_inner_texts()]
        assert [len(seen(page, f"article{kind}")) for kind in kinds] == counts
    page.click("#clear")
    page.uncheck("[value=dismissed]")
    assert cards(page) == [2, 3, 4]


def test_a_card_opens_the_passage_that_the_filter_found(show):
    page = show(station())
    assert not seen(page, ".further")
    page.select_option("#element", label="Tanque › Parede")
    assert seen(page, ".further mark") == ["81,7"]
    page.click("#clear")
    page.fill("#search", "81.7")
    assert (cards(page), seen(page, ".further mark")) == ([1], ["81,7"])


PASSAGES = [
    "A_{s} = 4,02 cm^{2}",
    "As adotada: 5,0 cm²; As,min = 1,9",
    "Passa, mas assim as barras ficam juntas. As cargas sobem. As a result: ASSIM AS LAJES",
    "f_{ct,m} = 2,90 MPa",
    "fctm = 3.21 MPa em V1",
    "fct, m = 12,9 em V10",
    "Fissuração com γ_{f} e 1.234,5 kN·m",
    "x = {{7}/{3}} + 6^{4} (a+b)",
    "AsGancho = 0,4",
]
SEARCHES = {
    "As": [1, 2, 9], "as": [1, 2, 9], "A_s": [1, 2, 9], "asmin": [2],
    "As 4,02": [1], "as barras": [3], "mas": [3],
    "fctm": [4, 5, 6], "fct,m": [4, 5, 6], "f_ctm": [4, 5, 6], "fct.m": [4, 5, 6], "f_{ct,m}": [4, 5, 6],
    "FCT": [4, 5, 6], "fc": [4, 5, 6],
    "fissuracao": [7], "fi": [3, 7], "suração": [], "2,9": [4], "2.90": [4], "3,2": [5],
    "1234,5": [7], "1.234": [7], "kN.m": [7], "cm2": [1, 2], "cm²": [1, 2], "gamaf": [7], "V1": [5],
    "73": [], "64": [], "(a+b)": [8], "[\\": [], "written": [], " , ": [1, 2, 3, 4, 5, 6, 7, 8, 9],
}  # fmt: skip


@pytest.mark.parametrize("say", [PT, EN])
def test_search_tells_symbols_from_words(show, say):
    bare = {"message": Words("", ""), "recomputation": None, "stated": None, "expected": None, "element": ""}
    found = [finding(str(index), text=text, point=text[-1], **bare) for index, text in enumerate(PASSAGES)]
    page, results = show(listing_of([report(*found)]), say), {}
    for query in SEARCHES:
        page.fill("#search", query)
        results[query] = cards(page)
    assert results == SEARCHES


def volumes():
    """Two documents with a Viga 1 each, after a list that had a third document and rows of the reviewer's own."""
    north = report(finding("a", element="Viga 1"), finding("b", element="Viga 2", severity="warning"), path="norte.txt")
    south = report(finding("c", element="Viga 1"), path="sul.txt", sha256="1" * 64)
    wall = report(finding("d", element="Viga 1"), path="muro.txt", sha256="2" * 64)
    previous = [row for row, _ in all_rows(listing_of([north, south, wall]), PT)]
    previous.append(
        Row(5, None, {"document": "sul.txt", "element": "viga 1", "description": "Gancho"}, Remarks(), None)
    )
    return listing_of([replace(north, findings=north.findings[:1]), south], previous=previous)


def test_documents_are_named_and_kept_apart(show):
    page = show(volumes())
    assert seen(page, "article .where b") == ["norte.txt", "sul.txt"]
    assert seen(page, ".carried td:nth-child(4)") == ["norte.txt", "sul.txt", "muro.txt"]
    for name, shown in {"norte.txt": ([1], []), "sul.txt": ([3], [5]), "muro.txt": ([], [4])}.items():
        page.select_option("#element", label=f"{name} · Viga 1")
        assert (cards(page), leftovers(page)) == shown
    page.select_option("#document", label="norte.txt")
    assert (cards(page), leftovers(page), page.input_value("#element")) == ([1], [2], "")
    page.click(".documents a >> text=sul.txt")
    assert is_in_view(page, "#document-2")


def test_leftover_rows_obey_the_filters(show):
    page = show(volumes())
    assert page.locator("#standing option").all_text_contents()[1:] == [
        EN(key) for key in ("state.persisting", "state.unconfirmed", "state.unaudited", "state.manual", "status.open")
    ]
    page.select_option("#standing", "state.unconfirmed")
    assert (cards(page), leftovers(page)) == ([], [2])
    page.click("#clear")
    page.uncheck("[value=error]")
    assert leftovers(page) == [2, 5]
    page.fill("#search", "gancho")
    assert leftovers(page) == [5]
    assert seen(page, "#outcome output") == ["Items shown: 0 of 2", "rows of the previous list: 1 of 3"]


def test_controls_and_list_agree_after_back_forward_and_reload(show):
    page = show(station())

    def state():
        element = page.locator("#element option:checked").text_content()
        return element, page.input_value("#search"), page.is_checked("[value=warning]"), cards(page)

    page.select_option("#element", label="Tanque")
    page.uncheck("[value=warning]")
    page.locator("#search").press_sequentially("81,7")
    steps = [
        ("All elements", "", True, [1, 2, 3, 4]),
        ("Tanque", "", True, [1, 2, 3]),
        ("Tanque", "", False, [1, 2]),
        ("Tanque", "81,7", False, [1]),
    ]
    page.reload()
    assert state() == steps[3]
    page.goto("about:blank")
    for step in reversed(steps):
        page.go_back()
        assert state() == step
    page.go_forward()
    assert state() == steps[1]


def test_matches_scroll_into_view(show):
    page = show(listing_of([report(*(finding(f"n{index}") for index in range(30)), length=9000)]))
    assert not is_in_view(page, "#item-1")
    page.locator("#search").press_sequentially("n17")
    assert is_in_view(page, "#item-18")
    page.fill("#search", "")
    page.locator("footer").scroll_into_view_if_needed()
    page.locator("#search").press_sequentially("viga")
    assert is_in_view(page, "#item-1")


def test_a_link_to_a_hidden_item_reveals_it(show):
    page = show(station(), anchor="#item-4")
    assert is_in_view(page, "#item-4")
    page.select_option("#element", label="Poço")
    page.click("#item-2 .number")
    assert cards(page) == [1, 2]
    page.goto(page.url.replace("#item-2", "#item-3"))
    assert (cards(page), page.input_value("#element")) == ([1, 2, 3, 4], "")
    assert is_in_view(page, "#item-3")
    page.go_back()
    assert cards(page) == [1, 2]


def test_a_tile_leads_to_all_its_items_and_unread_rows(show):
    page = show(station())
    page.fill("#search", "nada")
    for tile, (numbers, unread) in {
        "2": ([1, 2], []),
        "5": ([], ["k5 = ?", "k5 = ?"]),
        "6": ([], ["No text."]),
        "7": ([1, 3], ["k7 = ?"]),
        "8": ([2], []),
        "9": ([4], []),
    }.items():
        page.click(f".map a:text-is('{tile}')")
        assert (cards(page), seen(page, ".not-read td + td")) == (numbers, unread)
        assert is_in_view(page, "article:visible" if numbers else ".not-read td:visible")
        assert seen(page, "#applied") == [f"Filter – page {tile}"]


def test_a_printout_names_its_filter_on_every_page(show):
    found = [finding(f"n{index}", element='Laje "L1" › Bordo') for index in range(12)]
    page = show(listing_of([report(*found, finding("z", severity="note"))]), PT)
    assert "Filtro" not in " ".join(printed(page))
    page.select_option("#element", label='Laje "L1"')
    page.uncheck("[value=warning]")
    page.fill("#search", "52,0")
    sheets = printed(page)
    assert len(sheets) > 1
    assert all('Filtro – Elemento: Laje "L1"; Sem alertas; Busca: “52,0”' in sheet for sheet in sheets)
    assert "Itens exibidos: 12 de 13" in sheets[0]
