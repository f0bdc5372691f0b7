"""Knows an untouched output that carries no seal by its form and its words.

These are the outputs of confere 0.1.0, and the table of facts, whose columns are fixed.
"""

import csv
import hashlib
import io
import json
import re
import zipfile
from typing import Any

from confere.reports import format1
from confere.reports.model import SEVERITIES
from confere.reports.readings import Wording
from confere.reports.rows import COLUMNS
from confere.reports.spots import spells
from confere.reports.wording import Voice

_FACT_COLUMNS = (
    "structure", "element", "check", "symbol", "quantity", "value", "unit", "printed", "how", "page", "line",
    "paragraph",
)  # fmt: skip
_HOW = ("declared", "computed", "adopted", "tabulated", "prose", "bars", "used", "setting")
_STATES = ("new", "persisting", "resolved", "unconfirmed", "merged", "unaudited")
_WORKBOOK_PARTS = [
    "[Content_Types].xml", "_rels/.rels", "xl/_rels/workbook.xml.rels", "xl/worksheets/sheet1.xml",
    "xl/worksheets/sheet2.xml", "xl/worksheets/sheet3.xml", "xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml",
    "xl/theme/theme1.xml", "docProps/core.xml", "docProps/app.xml",
]  # fmt: skip
_JSON_KEYS = ["schema", "tool", "language", "criteria", "documents", "failures", "kept"]
_PAGE = re.compile(
    r'<!doctype html>\n<html lang="(pt|en)(?:-BR)?">\n<head>\n(?:<meta [^<>]*>\n){3}'
    rf'<meta name="generator" content="{format1.TOOL}">\n<title>[^<>]*</title>\n<style>([^<]*)</style>\n</head>\n'
    r"(<body>.*)<script>(.*)</script>\n</body>\n</html>",
    re.DOTALL,
)
_STYLE_AND_SCRIPT = "0d738d2bcb7dd2fe"
_CHILDREN = {
    "body": r"header (table )?nav (section )+(h2 table )?footer ",
    "header": r"div ul ",
    "section": r"(h1 )?p div h2 ((article )+|p )(h2 table ){0,3}",
    "article": r"h3 p p (div )?dl ",
    "dl": r"(dt dd )*",
}


def is_untouched(suffix: str, content: bytes) -> bool:
    try:
        return {".xlsx": _workbook, ".json": _json, ".csv": _csv, ".html": _page}[suffix](content)
    except (ValueError, KeyError, TypeError, IndexError, AttributeError, RecursionError, csv.Error):
        return False


def _workbook(content: bytes) -> bool:
    """Every program that saves a workbook writes its parts, their dates and its properties in its own way."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if archive.namelist() != _WORKBOOK_PARTS or any(each.date_time[0] != 1980 for each in archive.infolist()):
            return False
        core = archive.read("docProps/core.xml").decode()
    return f"<cp:lastModifiedBy>{format1.TOOL}<" in core and len(set(re.findall(r'W3CDTF">([^<]*)', core))) == 1


def _json(content: bytes) -> bool:
    report = json.loads(content)
    if list(report) != _JSON_KEYS or report["tool"] != format1.TOOL:
        return False
    findings = (finding for document in report["documents"] for finding in document["findings"])
    worded = all(format1.is_sentence("message", finding["message"]) for finding in findings)
    return worded and json.dumps(report).encode() == content.rstrip(b"\r\n")


def _csv(content: bytes) -> bool:
    for say, delimiter in ((Voice("pt"), ";"), (Voice("en"), ",")):
        heading, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter)
        again = io.StringIO()
        csv.writer(again, delimiter=delimiter).writerows([heading, *rows])
        if again.getvalue().encode("utf-8-sig") != content:
            continue
        for section, names, is_own in (("column", COLUMNS, _is_own_item), ("fact", _FACT_COLUMNS, _is_own_fact)):
            if heading == [say(f"{section}.{name}") for name in names]:
                return all(is_own(dict(zip(names, row, strict=True)), say) for row in rows)
    return False


def _is_own_item(row: dict[str, str], say: Voice) -> bool:
    title, _, message = row["description"].partition(" | ")
    return (
        row["number"].isdecimal()
        and row["severity"] in [say(f"severity.{each}") for each in SEVERITIES]
        and (row["status"], row["comment"], row["answer"]) == (say("status.open"), "", "")
        and row["state"] in ["", *(say(f"state.{each}") for each in _STATES)]
        and (format1.is_title(title) or not format1.is_builtin(row["rule"]))
        and format1.is_sentence("message", message.removeprefix("'"))
        and all(format1.is_own(name, row[name]) for name in ("where", "likely_cause", "consequence"))
        and all(re.fullmatch(r"[-+\d.,e]*", row[name]) for name in ("stated", "expected"))
    )


def _is_own_fact(row: dict[str, str], say: Voice) -> bool:
    printed = [each.text for each in Wording(row["printed"]).tokens if each.is_number]
    # Bars, fractions and powers of ten give a value that is not printed as such.
    plain = len(printed) == 1 and printed[0] == row["printed"] and row["value"] and row["how"] != say("how.bars")
    return (
        row["how"] in [say(f"how.{each}") for each in _HOW]
        and bool(re.fullmatch(r"\w*", row["quantity"]))
        and bool(re.fullmatch(r"[-+\d.,e]*", row["value"]))
        and (not plain or spells(printed[0], float(row["value"].replace(",", "."))))
        and all(re.fullmatch(r"\d*", row[name]) for name in ("page", "line", "paragraph"))
    )


def _page(content: bytes) -> bool:
    import lxml.html

    found = _PAGE.fullmatch(content.decode())
    if not found or hashlib.sha256((found[2] + found[4]).encode()).hexdigest()[:16] != _STYLE_AND_SCRIPT:
        return False
    say = Voice("pt" if found[1] == "pt" else "en")
    body: Any = lxml.html.document_fromstring(found[3]).find("body")
    for node in body.iter(*_CHILDREN):
        loose = (node.text or "") + "".join(child.tail or "" for child in node)
        if loose.strip() or not re.fullmatch(_CHILDREN[node.tag], "".join(f"{child.tag} " for child in node)):
            return False
    return "<!--" not in found[3] and all(_is_own_card(card, say) for card in body.iter("article"))


def _is_own_card(card: Any, say: Voice) -> bool:
    heading, where, message = card[:3]
    rule = where.text_content().rpartition(" · ")[2]
    terms = {term.text: term.getnext().text_content() for term in card.iter("dt")}
    return (
        heading[1].text == say(f"severity.{card.get('data-severity')}")
        and (format1.is_title(heading[2].text_content()) or not format1.is_builtin(rule))
        and format1.is_sentence("message", message.text_content())
        and all(format1.is_own(name, terms.get(say(f"label.{name}"))) for name in ("likely_cause", "consequence"))
    )
