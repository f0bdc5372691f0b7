"""Audit results made up for testing the outputs apart from the checker, and a spreadsheet to edit."""

import io
import warnings

import openpyxl

from confere.api import known_units
from confere.checker.results import Calculation, Edition, Excerpt, Finding, Report, Value
from confere.parser.document import Place
from confere.parser.words import Words
from confere.reports.merging import merge
from confere.reports.model import EarlierList
from confere.reports.revisions import compile_listing, next_listing
from confere.reports.wording import Voice

PT, EN = Voice("pt"), Voice("en")
PASSAGE = "M_{d} = {{8,0·5,0^{2}}/{8}} = 52,0 kN·m"
LINE = Place(line=12, column=31)


def finding(id="a", *, text=PASSAGE, point="52,0", place=LINE, **changes):
    start = text.index(point)
    fields = {
        "id": id,
        "group": id,
        "rule": "arithmetic",
        "kind": "arithmetic",
        "severity": "error",
        "title": Words("Conta errada", "Wrong arithmetic"),
        "message": Words("A conta de M_{d} dá 25,0 kN·m.", "M_{d} works out at 25.0 kN·m."),
        "element": f"Viga {id}",
        "subject": "M_{d}",
        "place": place,
        "excerpt": Excerpt(text, start, start + len(point), place),
        "stated": Value(52.0, "kN·m", 1),
        "expected": Value(25.0, "kN·m", 1),
        "recomputation": Words("{{8,0·5,0^{2}}/{8}} = 25,0", "{{8.0·5.0^{2}}/{8}} = 25.0"),
    }
    return Finding(**fields | changes)


def calculation(element, status="verified", *, text=PASSAGE, place=LINE, subject="M_{d}"):
    return Calculation(place, 25.0, status, element, subject, text)


def report(*findings, **changes):
    fields = {
        "path": "memorial.txt",
        "sha256": "0" * 64,
        "format": "text",
        "length": 400,
        "revision": "R0",
        "editions": (Edition("NBR 6118", 2023, "cited"),),
        "findings": findings,
        "calculations": tuple(calculation(each.element, "discrepant", place=each.place) for each in findings),
        "gaps": (),
        "elements": (),
    }
    return Report(**fields | changes)


def listing_of(reports, failures=(), previous=None):
    """`previous` holds the rows of the list before."""
    if previous is None:
        return compile_listing(reports, failures)
    return next_listing(reports, failures, merge([EarlierList(tuple(previous))]), known_units())


class Spreadsheet:
    """The list as a reviewer handles it: by heading, and saved by another program."""

    def __init__(self, content):
        # openpyxl warns that it drops a print area made of whole columns.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            self.book = openpyxl.load_workbook(io.BytesIO(content))
        self.sheet = self.book.worksheets[0]
        self.headings = [cell.value for cell in self.sheet[1]]

    def cell(self, row, heading):
        """Rows count from 1, under the headings."""
        return self.sheet.cell(row + 1, self.headings.index(heading) + 1)

    def column(self, heading):
        return [self.cell(row, heading).value for row in range(1, self.sheet.max_row)]

    def fill(self, row, cells):
        for heading, value in cells.items():
            self.cell(row, heading).value = value

    def reverse(self):
        rows = list(self.sheet.iter_rows(min_row=2, values_only=True))
        self.sheet.delete_rows(2, len(rows))
        for row in reversed(rows):
            self.sheet.append(row)

    def save(self, path):
        self.book.save(path)
        return path
