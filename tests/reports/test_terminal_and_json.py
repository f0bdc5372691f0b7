import io
import json

from made_reports import EN, PT, calculation, finding, report
from rich.console import Console

from confere.checker.results import Value
from confere.parser.document import Gap, Place
from confere.parser.words import Words
from confere.reports import json_report, terminal
from confere.reports.revisions import compile_listing


def shown(audited, say=EN):
    stream = io.StringIO()
    terminal.show(compile_listing([audited]), say, Console(file=stream, width=100, color_system=None))
    return stream.getvalue()


def test_the_pointer_stands_under_the_number_even_in_a_long_line():
    text = "q = " + "1,0 + " * 60 + "52,0" + " + 1,0" * 60
    excerpt, pointer = (line for line in shown(report(finding(text=text))).splitlines() if "│" in line)
    assert pointer.index("^^^^") == excerpt.index("52,0")
    assert len(excerpt) <= 100


def test_portuguese_has_decimal_commas():
    assert "escrito 52,0 kN·m, esperado 25,0 kN·m" in shown(report(finding()), PT)


def test_the_report_closes_with_what_was_not_read_and_the_counts():
    calculations = (calculation("V1"), calculation("V1", "unread", place=Place(line=40)))
    text = shown(report(calculations=calculations, gaps=(Gap(Place(line=7), Words("", "A picture.")),)))
    assert "Not read: line 7 · A picture.\nNot read: line 40 · 1 calculation" in text
    assert text.endswith("2 calculations: 1 verified, 0 discrepant, 1 unread\n")


def test_a_document_cannot_style_or_steer_the_terminal():
    text = "[bold]52,0[/] \x1b[2J\x9b\u202e"
    output = shown(report(finding(text=text, element=text, message=Words(text, text)), path=text))
    assert "[bold]52,0[/]" in output
    assert not set(output) & set("\x1b\x9b\u202e")


def test_json_keeps_its_contract():
    found = finding(place=Place(28, (50, 410, 300, 425)), expected=Value(float("nan")))
    written = json.loads(json_report.render(compile_listing([report(found, finding("b", cause="a"))]), EN))
    (document,) = written["documents"]
    first, second = document["findings"]
    assert (written["schema"], document["path"]) == (1, "memorial.txt")
    assert first["location"].items() >= {"page": 28, "bbox": [50, 410, 300, 425], "line": None}.items()
    assert (first["stated"], first["expected"]) == ({"value": 52.0, "unit": "kN·m"}, None)
    assert (second["cause"], second["item"], second["location"]["line"]) == ("a", 1, 12)
    assert [(each["value"], each["status"]) for each in document["calculations"]] == [(25.0, "discrepant")] * 2
