import pytest
from made_docx import cell, paragraph, table, val

from confere.parser.document import Gap, Place
from confere.parser.limits import MAX_LISTING_WIDTH, MAX_TABLE_COLUMNS
from confere.parser.readers import gaps, read_string

WIDTHS = pytest.mark.parametrize(("width", "is_cut"), [(MAX_TABLE_COLUMNS, False), (MAX_TABLE_COLUMNS + 1, True)])


def reasons(text):
    return {gap.reason for gap in read_string(text).gaps}


@WIDTHS
def test_docx_columns(docx, width, is_cut):
    document = docx(paragraph("Cargas"), table(["7"] * width, ["8"] * width))
    assert document.gaps == [Gap(Place(paragraph=2), gaps.TOO_WIDE)] * is_cut


def test_docx_cell_pushed_out_by_a_merged_one(docx):
    document = docx(table(["a", "b"], [cell("c", val("w:gridSpan", 900)), "12"]))
    assert [gap.reason for gap in document.gaps] == [gaps.TOO_WIDE]


@WIDTHS
def test_html_columns(width, is_cut):
    assert (gaps.TOO_WIDE in reasons(f"<table><tr>{'<td>7' * width}<td></table>")) == is_cut


@WIDTHS
def test_columns_aligned_with_spaces(width, is_cut):
    assert (gaps.TOO_WIDE in reasons(f"{'7  ' * width}\n" * 3)) == is_cut


@WIDTHS
def test_html_cell_merged_downwards(width, is_cut):
    assert (gaps.TALL_CELL in reasons(f"<table><tr><td rowspan=999>V1{'<td>7<tr>' * (width - 1)}</table>")) == is_cut


@pytest.mark.parametrize(("end", "is_cut"), [("", False), ("/H= 0.60", True)])
def test_line_of_a_listing(end, is_cut):
    line = "Vao= 1  /L=  5.20 /B= 0.19 /H=  0.50".ljust(MAX_LISTING_WIDTH + 5) + end
    assert (gaps.WIDE_LISTING in reasons(f"Viga=   3  V3      Eng.E=Nao\n{line}")) == is_cut
