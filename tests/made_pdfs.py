"""Writes small PDFs by hand, so that any part of them can be wrong."""

import io
import zlib

from pypdf import PdfWriter

HELVETICA = b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"


def stream(data, entries=b""):
    return b"<< %b /Length %d >>\nstream\n%b\nendstream" % (entries, len(data), data)


def deflated(data, spoil=lambda packed: packed, entries=b""):
    return stream(spoil(zlib.compress(data)), entries + b" /Filter /FlateDecode")


def lines(*texts, top=780):
    shown = (
        b"BT /H 10 Tf 60 %d Td (%b) Tj ET" % (top - 18 * row, text.encode("cp1252")) for row, text in enumerate(texts)
    )
    return b"\n".join(shown)


def pdf(*pages, more=(), entries=b"", resources=b"", catalog=b""):
    """Each page is a list of objects, its content streams. `more` are the objects from 3 on; /H is Helvetica."""
    objects = [b"<< /Type /Catalog /Pages 2 0 R %b >>" % catalog, b"", *more]
    kids = []
    for parts in pages:
        contents = b" ".join(b"%d 0 R" % (len(objects) + index) for index in range(1, len(parts) + 1))
        objects += parts
        objects.append(
            b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents [%b] %b"
            b" /Resources << /Font << /H %b >> %b >> >>" % (contents, entries, HELVETICA, resources)
        )
        kids.append(b"%d 0 R" % len(objects))
    objects[1] = b"<< /Type /Pages /Kids [%b] /Count %d >>" % (b" ".join(kids), len(kids))
    file, table = b"%PDF-1.7\n", b"0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(file)
        file += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    size = len(objects) + 1
    return b"%bxref\n0 %d\n%btrailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (
        file,
        size,
        table,
        size,
        len(file),
    )


def locked(file, password, cipher):
    writer, buffer = PdfWriter(clone_from=io.BytesIO(file)), io.BytesIO()
    writer.encrypt(password, "do autor", algorithm=cipher)
    writer.write(buffer)
    return buffer.getvalue()


def zeroed(data, at, count=32):
    return data[:at] + bytes(len(data[at : at + count])) + data[at + count :]


def flipped(data, at):
    at %= len(data)
    return data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :]


def whole_page_gaps(report):
    return [(gap.place.page, gap.reason) for gap in report.gaps if not gap.place.box]


def verified(report, page):
    return sum(each.status == "verified" and each.place.page == page for each in report.calculations)


def accusations(report):
    return [finding for finding in report.findings if finding.severity != "note"]
