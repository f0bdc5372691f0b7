import pytest
import typst
from made_pdfs import accusations, deflated, lines, locked, pdf, stream, verified, whole_page_gaps

from confere.parser.pdf import reasons, source

PAGE = [deflated(lines("P = 14 + 9 = 23 kN"))]
MEMORIAL = """
= Viga V7
$ M_k = (18 dot 6^2)/8 = 81 "kN.m" $
$ d = sqrt(9^2 + 12^2) = 15 "cm" $
$ V = 3 dot (40/5 + 2) = 36 "kN" $
#table(columns: 2, [Carga], [kN], [Laje], [14], [Parede], [7], [Piso], [5], [Total], [36])
"""


def test_fractions_roots_brackets_and_tables_read_as_by_pdfium(audit_pdf):
    file = typst.compile(MEMORIAL.encode(), ignore_system_fonts=True)
    first, second = audit_pdf(file), audit_pdf(file, pdfium=False)
    assert [(each.text, each.status) for each in second.calculations] == [
        (each.text, each.status) for each in first.calculations
    ]
    assert (
        sorted(each.rule for each in accusations(second))
        == sorted(each.rule for each in accusations(first))
        == ["self.arithmetic", "self.total"]
    )
    for one, other in zip(first.findings, second.findings, strict=True):
        assert other.place.box == pytest.approx(one.place.box, abs=2)
    assert not second.gaps


def test_page_on_which_pdfium_finds_nothing(audit_pdf, monkeypatch):
    monkeypatch.setattr(source, "read_characters", lambda *_: None)
    monkeypatch.setattr(source, "rescue", lambda *_: [])
    report = audit_pdf(pdf(PAGE, [], [stream(b"0 0 m 90 90 l S")]))
    assert (report.gaps, verified(report, 1)) == ((), 1)


def test_raised_invisible_and_overprinted_text(audit_pdf):
    power = b"BT /H 10 Tf 60 700 Td (A = 3) Tj /H 7 Tf 4 Ts (2) Tj /H 10 Tf 0 Ts ( = 9) Tj ET "
    twice = lines("B = 5 + 6 = 11", top=600) + b" 1 0 0 1 0.2 0 cm " + lines("B = 5 + 6 = 11", top=600)
    report = audit_pdf(pdf([stream(power + twice + b" 3 Tr " + lines("C = 1 + 1 = 7", top=500))]), pdfium=False)
    assert [each.status for each in report.calculations] == ["verified", "verified"]


def test_unknown_glyph_is_listed_and_accuses_nobody(audit_pdf):
    report = audit_pdf(pdf(PAGE, [deflated(lines("N = 5\x0f + 1 = 51 kN"))]), pdfium=False)
    assert (whole_page_gaps(report), accusations(report)) == ([(2, reasons.UNNAMED_GLYPHS)], [])


def test_scan_stays_a_gap(audit_pdf):
    picture = stream(b"\x80", b"/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8")
    file = pdf(PAGE, [stream(b"595 0 0 842 0 0 cm /I Do")], more=[picture], resources=b"/XObject << /I 3 0 R >>")
    assert whole_page_gaps(audit_pdf(file, pdfium=False)) == [(2, reasons.SCAN_NOT_DRAWN)]


@pytest.mark.parametrize("cipher", ["RC4-40", "AES-256"])
def test_locked_file(audit_pdf, cipher):
    assert verified(audit_pdf(locked(pdf(PAGE), "3ª seção", cipher), "3ª seção", pdfium=False), 1) == 1
