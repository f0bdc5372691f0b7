import io

import pytest
import typst
from made_pdfs import accusations, deflated, lines, pdf, stream, verified, whole_page_gaps, zeroed
from pypdf import PdfReader

from confere.parser.pdf import reasons

PAGE = [deflated(lines("P = 14 + 9 = 23 kN"))]
THREE = pdf(PAGE, PAGE, PAGE)


@pytest.mark.parametrize(
    ("old", "new", "gaps"),
    [
        (b"/Contents [5 0 R]", b"/Contents  99 0 R", [(2, reasons.DAMAGED_CONTENT)]),
        (b"/Contents [5 0 R]", b"/Contents 5      ", [(2, reasons.DAMAGED_CONTENT)]),
        (b"/Contents [5 0 R]", b"/Contemts [5 0 R]", [(2, reasons.DAMAGED_CONTENT)]),
        (b"/Contents [5 0 R]", bytes(17), [(2, reasons.DAMAGED_CONTENT)]),
        (b"[4 0 R 6 0 R", b"[4 0 R 9 0 R", [(2, reasons.LOST)]),
        (b"6 0 obj\n<< /Type /Page", bytes(22), [(2, reasons.LOST)]),
        (b" 8 0 R] /Count 3", b"      ] /Count 3", [(3, reasons.LOST)]),
        (b"/Count 3", b"/Count 1", []),
        (b"/Count 3", b"/Count 0", []),
        (b"startxref\n", b"startxref\n1", []),
    ],
)
def test_each_page_is_read_or_listed_under_its_own_number(audit_pdf, old, new, gaps):
    assert old in THREE
    report = audit_pdf(THREE.replace(old, new))
    assert whole_page_gaps(report) == gaps
    assert [verified(report, page) for page in (1, 2, 3)] == [page not in dict(gaps) for page in (1, 2, 3)]


def test_object_that_the_index_misplaces_is_still_read(audit_pdf):
    offset = THREE.index(b"5 0 obj")
    report = audit_pdf(THREE.replace(b"%010d" % offset, b"%010d" % (offset + 20)))
    assert (report.gaps, verified(report, 2)) == ((), 1)


@pytest.mark.parametrize("pdfium", [True, False])
@pytest.mark.parametrize(
    "oddity",
    [
        {"catalog": b"/Outlines null"},
        {"catalog": b"/Outlines 77 0 R"},
        {"entries": b"/Rotate 90.0"},
        {"entries": b"/CropBox []"},
        {"entries": b"/CropBox null"},
        {"entries": b"/CropBox [0 0 0 0]"},
        {"entries": b"/CropBox [900 900 950 950]"},
    ],
)
def test_harmless_oddities(audit_pdf, oddity, pdfium):
    report = audit_pdf(pdf(PAGE, **oddity), pdfium=pdfium)
    assert (report.gaps, verified(report, 1)) == ((), 1)


@pytest.fixture(scope="module")
def two_fonts():
    source = '#text(font: "DejaVu Sans Mono")[G = 31 + 8 = 39 kN] #pagebreak() Q = 17 + 6 = 23 kN'
    return typst.compile(source.encode(), ignore_system_fonts=True)


def spoil_font(file, *keys):
    """Zeroes part of each of these streams of the font of page 2."""
    reader = PdfReader(io.BytesIO(file))
    fonts = [font.get_object() for font in reader.pages[1]["/Resources"]["/Font"].values()]
    (font,) = (font for font in fonts if "Mono" not in font["/BaseFont"])
    entries = dict(font) | dict(font["/DescendantFonts"][0].get_object()["/FontDescriptor"])
    for key in keys:
        file = zeroed(file, file.index(b"endstream", reader.xref[0][entries[key].idnum]) - 200)
    return file


@pytest.mark.parametrize(
    ("keys", "read"), [(["/ToUnicode"], 1), (["/FontFile3"], 1), (["/ToUnicode", "/FontFile3"], 0)]
)
def test_damaged_font_is_a_gap_where_it_is_used_and_read_by_what_is_left(audit_pdf, two_fonts, keys, read):
    report = audit_pdf(spoil_font(two_fonts, *keys))
    assert whole_page_gaps(report) == [(2, reasons.DAMAGED_FONT)]
    assert (verified(report, 1), verified(report, 2), accusations(report)) == (1, read, [])


def test_text_in_a_missing_font_accuses_nobody(audit_pdf):
    report = audit_pdf(pdf(PAGE, [stream(lines("P = 14 + 9 = 77 kN").replace(b"/H", b"/K"))]))
    assert (whole_page_gaps(report), accusations(report)) == ([(2, reasons.DAMAGED_FONT)], [])


def test_scan_with_a_damaged_picture(audit_pdf):
    entries = b"/Subtype /Image /Width 16 /Height 16 /ColorSpace /DeviceGray /BitsPerComponent 8"
    picture = deflated(bytes([255] * 256), lambda packed: packed[:-6], entries)
    scan = stream(b"q 595 0 0 842 0 0 cm /I Do Q 3 Tr " + lines("P = 14 + 9 = 23 kN"))
    report = audit_pdf(pdf(PAGE, [scan], more=[picture], resources=b"/XObject << /I 3 0 R >>"))
    assert whole_page_gaps(report) == [(2, reasons.DAMAGED_SCAN)]


def test_path_past_the_limit_is_listed_as_a_picture(audit_pdf):
    zigzag = b"100 100 m " + b"300 200 l 100 100 l " * 2100 + b"S"
    (gap,) = audit_pdf(pdf([*PAGE, deflated(zigzag)])).gaps
    assert "picture" in gap.reason.en


@pytest.mark.parametrize("garbled", [b"/Fi\x93ter", b"/Fimter", b"\0" * 7])
def test_font_program_whose_filter_is_garbled(audit_pdf, two_fonts, garbled):
    at = two_fonts.index(b"/Filter", two_fonts.rindex(b" obj", 0, two_fonts.index(b"/CIDFontType0C")))
    report = audit_pdf(two_fonts[:at] + garbled + two_fonts[at + 7 :])
    assert [reason for _, reason in whole_page_gaps(report)] == [reasons.DAMAGED_FONT]


def test_page_that_lost_its_parent_keeps_the_size_that_it_inherits(audit_pdf):
    size = b"/MediaBox [0 0 595 842]"
    file = pdf([deflated(lines("P = 14 + 9 = 23 kN", "", "", "Cargas", top=820))])
    file = file.replace(size, b"").replace(b"/Count 1", b"/Count 1 " + size).replace(b"/Parent", b"/Parenz")
    offsets = b"0000000000 65535 f \n"
    offsets += b"".join(b"%010d 00000 n \n" % file.index(b"%d 0 obj" % number) for number in range(1, 5))
    body = file[: file.index(b"xref")]
    index = b"xref\n0 5\n%btrailer\n<< /Size 5 /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (offsets, len(body))
    report = audit_pdf(body + index)
    assert (report.gaps, verified(report, 1)) == ((), 1)
