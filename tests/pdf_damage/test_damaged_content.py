import base64
import random
import zlib

import pytest
from made_pdfs import accusations, deflated, flipped, lines, locked, pdf, stream, verified, whole_page_gaps, zeroed

from confere import ConfereError
from confere.parser.pdf import reasons, stream_filters

ROWS = 36
SUMS = lines(
    *(f"F{row} = {row * 37 % 101 + 3} + {row * row} = {row * 37 % 101 + 3 + row * row} kN" for row in range(ROWS))
)
SOUND = [deflated(SUMS)]
DAMAGE_ON_PAGE_2 = [(2, reasons.DAMAGED_CONTENT)]
MIDDLE = SUMS.index(b"F20 ")


def ascii85(data):
    return base64.a85encode(data) + b"~>"


def run_length(data):
    return b"".join(bytes([len(part := data[at : at + 100]) - 1]) + part for at in range(0, len(data), 100)) + b"\x80"


@pytest.mark.parametrize(
    ("damaged", "still_read"),
    [
        (deflated(SUMS, lambda packed: zeroed(packed, len(packed) * 2 // 3)), 10),
        (deflated(SUMS, lambda packed: packed[: len(packed) * 2 // 3]), 10),
        (deflated(SUMS, lambda packed: flipped(packed, -1)), ROWS - 1),
        (deflated(SUMS, lambda packed: flipped(packed, len(packed) // 2)), 0),
        (deflated(SUMS, lambda packed: b"not packed at all"), 0),
        (stream(zlib.compress(SUMS), b"/Filter /FlateDecoder"), 0),
        (stream(zlib.compress(SUMS)), 0),
        (stream(zeroed(ascii85(zlib.compress(SUMS)), 500), b"/Filter [/ASCII85Decode /FlateDecode]"), 10),
        (stream(zeroed(SUMS.hex().encode(), 2 * MIDDLE) + b">", b"/Filter /ASCIIHexDecode"), 19),
        (stream(run_length(SUMS)[:1212], b"/Filter /RunLengthDecode"), 10),
        (stream(b"\x80\x0b\x60\x50\x22\x0c\x0c\x85\x01", b"/Filter /LZWDecode"), 0),
        (stream(SUMS[: MIDDLE + 9]), 20),
        (stream(SUMS[: SUMS.index(b"ET", MIDDLE)]), 20),
        (stream(zeroed(SUMS, MIDDLE + 6)), ROWS - 3),
        (stream(zeroed(SUMS, MIDDLE + 6, 2)), ROWS - 1),
        (stream(SUMS[: MIDDLE - 12] + b"\xf3\x9c ?k" + SUMS[MIDDLE:]), ROWS - 2),
        (stream(SUMS).replace(SUMS, SUMS[: SUMS.index(b"BT", MIDDLE)]), 20),
        (deflated(SUMS[: MIDDLE + 9]), 20),
        (b"<< /Length 9 >>", 0),
        (b"\0" * 20, 0),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_damaged_stream_is_a_gap_and_the_rest_is_read(audit_pdf, damaged, still_read):
    report = audit_pdf(pdf(SOUND, [damaged], SOUND))
    assert whole_page_gaps(report) == DAMAGE_ON_PAGE_2
    assert (verified(report, 1), verified(report, 3)) == (ROWS, ROWS)
    assert verified(report, 2) >= still_read
    assert not accusations(report)


@pytest.mark.parametrize(
    "healthy",
    [
        [stream(SUMS + b"\n\0")],
        [stream(ascii85(zlib.compress(SUMS)), b"/Filter [/A85 /Fl]")],
        [stream(SUMS.hex().encode() + b">", b"/Filter /ASCIIHexDecode")],
        [stream(run_length(SUMS), b"/Filter /RunLengthDecode")],
        [deflated(SUMS[: MIDDLE - 1]), stream(b"", b"/Filter /FlateDecode"), stream(SUMS[MIDDLE - 1 :])],
        [deflated(SUMS, lambda packed: packed + b"\r\n")],
        [deflated(b"q q % aberto (\n1e-5 w NaN g 0 g [] 0 d BX 1 novo EX /P <</A [(>>)]>> BDC EMC\n" + SUMS)],
        [stream(b"q 1 0 0 1 0 0 cm BI /W 12 /H 1 /BPC 8 /CS /G ID \0\0\0\0\0\0\0\0\0(\xff\xfe\nEI Q\n" + SUMS)],
        [stream(SUMS).replace(b"/Length %d" % len(SUMS), b"/Length %d" % (len(SUMS) - 9))],
    ],
)
def test_unusual_is_not_damaged(audit_pdf, healthy):
    report = audit_pdf(pdf(healthy, [], [stream(b"")], [deflated(b"q Q BT /H 9 Tf ( ) Tj ET")]))
    assert (whole_page_gaps(report), verified(report, 1)) == ([], ROWS)


def test_changed_digit_that_only_the_checksum_tells_accuses_nobody(audit_pdf):
    changed = zlib.compress(SUMS.replace(b"+ 400", b"+ 900"))[:-4] + zlib.compress(SUMS)[-4:]
    report = audit_pdf(pdf(SOUND, [stream(changed, b"/Filter /FlateDecode")]))
    assert (whole_page_gaps(report), accusations(report)) == (DAMAGE_ON_PAGE_2, [])


def test_number_cut_short_accuses_nobody(audit_pdf):
    report = audit_pdf(pdf(SOUND, [stream(b"BT /H 10 Tf 60 700 Td (N = 60 + 15 = 7) Tj (")]))
    assert (whole_page_gaps(report), accusations(report)) == (DAMAGE_ON_PAGE_2, [])


def test_slips_in_the_sound_streams_of_a_damaged_page_are_found(audit_pdf):
    before, after = deflated(lines("G = 12 + 5 = 19 kN")), deflated(lines("Q = 21 + 4 = 35 kN", top=60))
    report = audit_pdf(pdf([before, deflated(SUMS, lambda packed: zeroed(packed, 0)), after]))
    assert sorted(finding.subject for finding in accusations(report)) == ["G", "Q"]
    assert whole_page_gaps(report) == [(1, reasons.DAMAGED_CONTENT)]


def test_every_page_partly_damaged_is_still_audited(audit_pdf):
    cut = [deflated(SUMS, lambda packed: packed[:-90])]
    report = audit_pdf(pdf(cut, cut))
    assert [page for page, _ in whole_page_gaps(report)] == [1, 2]
    assert verified(report, 2) > 10


def test_nothing_but_damage_is_refused(audit_pdf):
    with pytest.raises(ConfereError, match=r"nothing could be read.*damaged page"):
        audit_pdf(pdf([deflated(SUMS, lambda packed: zeroed(packed, 0))]))


FORM = b"/Subtype /Form /BBox [0 0 595 842]"


@pytest.mark.parametrize(
    ("inner", "gaps"),
    [
        (deflated(SUMS, entries=FORM), []),
        (deflated(SUMS, lambda packed: packed[:-90], FORM), DAMAGE_ON_PAGE_2),
        (b"null", DAMAGE_ON_PAGE_2),
    ],
)
def test_damage_in_a_form_within_a_form_is_a_gap_only_where_it_is_drawn(audit_pdf, inner, gaps):
    more = [stream(b"/B Do", FORM), inner]
    report = audit_pdf(pdf(SOUND, [stream(b"/A Do")], more=more, resources=b"/XObject << /A 3 0 R /B 4 0 R >>"))
    assert (whole_page_gaps(report), accusations(report)) == (gaps, [])
    assert bool(verified(report, 2)) == (inner != b"null")


def test_forms_nested_past_the_limit_are_a_gap(audit_pdf):
    forms = [stream(b"/A Do", FORM + b" /Resources << /XObject << /A %d 0 R >> >>" % (n + 4)) for n in range(45)]
    file = pdf(SOUND, [stream(b"/A Do")], more=[*forms, stream(SUMS, FORM)], resources=b"/XObject << /A 3 0 R >>")
    assert whole_page_gaps(audit_pdf(file)) == [(2, reasons.TOO_DEEP)]


def test_stream_past_the_limit_is_a_gap(audit_pdf, monkeypatch):
    monkeypatch.setattr(stream_filters, "MAX_STREAM_BYTES", len(SUMS) + 9)
    assert whole_page_gaps(audit_pdf(pdf(SOUND, [deflated(SUMS * 2)]))) == [(2, reasons.TOO_LARGE)]


@pytest.mark.parametrize("cipher", ["RC4-128", "AES-128", "AES-256-R5"])
def test_damage_in_a_locked_file(audit_pdf, cipher):
    file = locked(pdf(SOUND, SOUND), "1º piso", cipher)
    assert not audit_pdf(file, "1º piso").gaps
    report = audit_pdf(zeroed(file, file.rindex(b"endstream") - 150), "1º piso")
    assert (whole_page_gaps(report), accusations(report)) == (DAMAGE_ON_PAGE_2, [])
    assert verified(report, 2) > 10


def test_values_are_not_compared_across_lost_text(audit_pdf):
    first = [deflated(lines("1. Viga V1", "Mk = 42,0 kN.m"))]
    second = lines("2. Viga V2", "Mk = 18,5 kN.m")
    third = [deflated(lines("Md = 1,4 · Mk = 1,4 · 18,5 = 25,9 kN.m"))]
    assert accusations(audit_pdf(pdf(first, [], third)))
    report = audit_pdf(pdf(first, [deflated(second, lambda packed: zeroed(packed, 0))], third))
    assert (accusations(report), verified(report, 3)) == ([], 1)


def test_no_spoilt_byte_changes_a_page_in_silence(audit_pdf):
    file, chance = pdf(SOUND, SOUND), random.Random(7)
    for _ in range(60):
        spoil, at = chance.choice([zeroed, flipped]), chance.randrange(len(file))
        try:
            report = audit_pdf(spoil(file, at))
        except ConfereError:
            continue
        listed = {page for page, _ in whole_page_gaps(report)}
        assert all(page in listed or verified(report, page) == ROWS for page in (1, 2)), (spoil, at)
        assert not accusations(report), (spoil, at)


def test_line_that_lost_its_start_is_not_joined_to_the_one_before(audit_pdf):
    report = audit_pdf(pdf(SOUND, [stream(lines("Q = 8 + 4 = 12 kN", "= 30 kN", "Fim") + b" BT")]))
    assert (whole_page_gaps(report), accusations(report)) == (DAMAGE_ON_PAGE_2, [])


def test_lines_that_a_lost_second_pass_would_complete_accuse_nobody(audit_pdf):
    first_pass = lines("G =", "Q = 8 + 4 = 17 kN")
    second_pass = b" BT /H 10 Tf 90 780 Td (2 + 3 = 5 k"
    report = audit_pdf(pdf(SOUND, [stream(first_pass + second_pass)]))
    assert (whole_page_gaps(report), accusations(report)) == (DAMAGE_ON_PAGE_2, [])
