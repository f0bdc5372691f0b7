from dataclasses import replace

import lxml.html
from auditing import audit
from made_reports import EN, PT, calculation, finding, listing_of, report

from confere.checker.results import ElementChecks, Excerpt, Related, TableCell, TableRow
from confere.parser.document import Gap, Place
from confere.parser.words import Words
from confere.reports import html_report
from confere.reports.model import Failure, Row
from confere.reports.remarks import Remarks
from confere.reports.rows import all_rows


def page_of(*reports, say=EN, **options):
    return lxml.html.fromstring(html_report.render(listing_of(reports, **options), say))


def text_of(page, path):
    return [" ".join(node.text_content().split()) for node in page.xpath(path)]


def test_an_item_shows_the_passage_the_recomputation_and_the_conflict():
    declared = Related(Place(line=3), Excerpt("Concreto C40", 9, 12, Place(line=3)), Words("Classe", "Class"))
    page = page_of(report(finding(related=(declared,), clause="NBR 6118, 8.2.5")), say=PT)
    assert text_of(page, "//article//mark") == ["52,0", "C40"]
    assert text_of(page, "//*[@class='redone']//*[@class='fraction']/span") == ["8,0·5,02", "8"]
    assert text_of(page, "//article//b") == ["52,0 kN·m", "25,0 kN·m"]
    assert text_of(page, "//article//dd") == ["NBR 6118, 8.2.5"]


def test_the_summaries_count_items_by_severity_and_element():
    found = (finding("a"), finding("b", group="a"), finding("c", element="Viga a", severity="note"))
    page = page_of(report(*found))
    assert text_of(page, "//*[@class='totals']/li") == ["1 error", "0 warnings", "1 note"]
    assert text_of(page, "//*[@class='counts']//td") == ["Viga a", "1", "", "1", "Viga b", "1", "", ""]


def test_the_map_and_tables_show_where_to_look_by_hand():
    checks = ElementChecks("V1", Words("viga", "beam"), Place(1), (Words("", "Bending"),), (Words("", "Shear"),))
    audited = report(
        finding(place=Place(1)),
        format="pdf",
        length=3,
        calculations=(calculation("V1", place=Place(1)), calculation("V1", "unread", place=Place(2), text="x = ?")),
        gaps=(Gap(Place(3), Words("", "No text layer.")),),
        elements=(checks,),
    )
    page = page_of(audited)
    tiles = [(tile.get("class"), tile.xpath(".//i/@class")) for tile in page.xpath("//a[contains(@class, 'tile')]")]
    assert tiles == [("tile flagged", ["verified"]), ("tile", ["unread"]), ("tile gap", [])]
    assert text_of(page, "//*[@class='not-read']//td") == ["page 3", "No text layer.", "page 2", "x = ?"]
    assert text_of(page, "//*[@class='checks']//td")[1:] == ["Bending", "Shear"]


def test_leftover_rows_and_failed_files_are_shown():
    previous = [row for row, _ in all_rows(listing_of([report(finding("a"))]), EN)]
    failure = Failure("muro.pdf", Words("", "damaged"))
    page = page_of(report(finding("b", text="V = 52,0 kN"), sha256="1" * 64), previous=previous, failures=[failure])
    assert text_of(page, "//*[@class='carried']//td")[:5] == ["1", "passage removed", "error", "memorial.txt", "Viga a"]
    assert text_of(page, "//*[@class='documents']//td")[-2:] == ["muro.pdf", "not audited: damaged"]


def test_a_documents_text_never_becomes_markup():
    text = '"><u onclick=x>52,0</u>{% raw %}\ud800'
    words = Words(text, text)
    found = finding(text=text, element=text, rule=text, title=words, message=words, recomputation=words, clause=text)
    cell = TableCell(text, Place(), 0, 5)
    again = replace(found, id="b", excerpt=found.excerpt._replace(row=TableRow((cell,), ((cell,),))))
    own = Row(text, None, dict.fromkeys(("document", "element", "severity", "description"), text), Remarks(), None)
    audited = report(found, again, path=text, revision=text, gaps=(Gap(Place(line=1), words),))
    page = page_of(audited, report(), previous=[own])
    assert not page.xpath("//u | //*[@onclick]")
    assert "<u onclick=x>" in text_of(page, "//h3")[0]


def test_the_page_refers_to_nothing_outside_itself():
    page = page_of(report(finding()))
    assert all(link.startswith(("#", "data:")) for _, _, link, _ in page.iterlinks())


def test_a_cell_is_quoted_under_its_heads():
    page = page_of(
        audit("""
        | Trecho | g | q | g + q |
        |---|---|---|---|
        | T1 | 4,0 | 2,0 | 6,0 |
        | T2 | 5,5 | 2,0 | 7,5 |
        | T3 | 6,5 | 3,0 | 9,5 |
        | T4 | 7,0 | 3,5 | 15,0 |
        """)
    )
    assert text_of(page, "(//article//table)[1]//th") == ["Trecho", "g", "q", "g + q"]
    assert text_of(page, "(//article//table)[1]//td") == ["T4", "7,0", "3,5", "15,0"]
    assert text_of(page, "(//article//table)[1]//td[4]/mark") == ["15,0"]
