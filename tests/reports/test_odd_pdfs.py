"""The annotated copy and the pictures of PDFs that are locked, or flawed in ways that viewers pass over."""

import base64
import io
import unicodedata

import numpy as np
import pypdfium2 as pdfium
import pytest
from made_reports import EN, finding, report
from PIL import Image
from pypdf import PdfReader, PdfWriter

from confere.parser.document import Place
from confere.reports import annotated_pdf, pdf_joining
from confere.reports.pictures import Subject, take_pictures
from confere.reports.revisions import compile_listing

SHEET = "/MediaBox [0 0 400 600]"
INK = "BT /F 14 Tf 110 420 Td (7310,50) Tj ET"


def written(path, *, catalog="", tree=SHEET, page="", kids="3 0 R", count=1, more=(), trailer="", before=""):
    """Object 3 is a page whose only ink is a number; `more` are the objects from 5 on."""
    font = "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {count} {font} {tree} >>",
        f"<< /Type /Page /Parent 2 0 R /Contents 4 0 R {page} >>",
        f"<< /Length {len(INK)} >>\nstream\n{INK}\nendstream",
        *more,
    ]
    text, table, size = "%PDF-1.7\n", "0000000000 65535 f \n", len(objects) + 1
    for number, body in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    text += f"xref\n0 {size}\n{table}trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{len(text)}\n%%EOF\n"
    path.write_bytes((before + text).encode())
    return path


def pixels(source, index=0, password=None):
    with pdfium.PdfDocument(source, password) as document:
        return np.array(document[index].render().to_pil().convert("RGB"), dtype=int)


def box_of(mask):
    rows, columns = np.nonzero(mask)
    return float(columns.min()), float(rows.min()), float(columns.max() + 1), float(rows.max() + 1)


def ink(image):
    return box_of(image.max(axis=2) < 160)


def is_marked(image):
    return image[..., 0] - image[..., 2] > 40


def annotated(paths, place, password=None):
    reports = [report(finding(each.name, place=place), path=str(each), format="pdf") for each in paths]
    return annotated_pdf.render(compile_listing(reports), EN, password)


def assert_pictured(path, box, password=None):
    (picture,) = take_pictures(str(path), password, [Subject(1, box, box)]).values()
    image = np.array(Image.open(io.BytesIO(base64.b64decode(picture.address.split(",")[1]))).convert("RGB"), dtype=int)
    assert box_of(is_marked(image)) == pytest.approx(box_of(image.max(axis=2) < 100), abs=8)


def bookmarks(copy):
    with pdfium.PdfDocument(copy) as document:
        return [mark.get_title() for mark in document.get_toc()]


CHAPTER = "<< /Title (Lajes) /Parent 5 0 R /Dest [3 0 R /Fit] %s >>"
FLAWS = {
    "null bookmarks": {"catalog": "/Outlines null"},
    "bookmarks that refer to null": {"catalog": "/Outlines 5 0 R", "more": ["null"]},
    "bookmarks that refer to nothing": {"catalog": "/Outlines 77 0 R"},
    "bookmarks that are a list": {"catalog": "/Outlines []"},
    "empty bookmarks in place": {"catalog": "/Outlines << /Count 0 >>"},
    "bookmarks with null ends": {"catalog": "/Outlines 5 0 R", "more": ["<< /First null /Last null /Count null >>"]},
    "bookmarks in place": {"catalog": "/Outlines << /First 5 0 R >>", "more": ["<< /Title (Lajes) >>"]},
    "no last bookmark": {"catalog": "/Outlines 5 0 R", "more": ["<< /First 6 0 R >>", CHAPTER % "/Next null"]},
    "bookmarks in a ring": {"catalog": "/Outlines 5 0 R", "more": ["<< /First 6 0 R >>", CHAPTER % "/Next 6 0 R"]},
    "null catalog entries": {"catalog": "/Names null /Dests null /AcroForm null /PageMode null /Threads null"},
    "catalog entries of other types": {"catalog": "/Names 3 /Dests (x) /AcroForm [] /PageLabels 0"},
    "a form with no fields": {"catalog": "/AcroForm << /Fields null >>"},
    "null trailer entries": {"trailer": "/Info null /ID null /Encrypt null"},
    "information that refers to nothing": {"trailer": "/Info 77 0 R"},
    "text before the header": {"before": "Content-Type: application/pdf\n\n"},
    "null annotations": {"page": "/Annots null"},
    "annotations that refer to nothing": {"page": "/Annots 77 0 R"},
    "annotations that are no list": {"page": "/Annots << >>"},
    "null among annotations": {"page": "/Annots 5 0 R", "more": ["[null 77 0 R 3]"]},
    "a link to nowhere": {"page": "/Annots [<< /Subtype /Link /Rect [0 0 0 0] /Dest null /A null >>]"},
    "an annotation of no type": {"page": "/Annots [<< /Rect [0 0 0 0] >>]"},
    **{
        f"turned by {turn}": {"page": f"/Rotate {turn}"}
        for turn in ["90.0", "-90", "-270.0", "450", "45", "-100", "null", "(90)"]
    },
    "an indirect turn": {"page": "/Rotate 5 0 R", "more": ["270.0"]},
    "an inherited turn": {"tree": f"{SHEET} /Rotate 180.0"},
    "a null turn over an inherited one": {"tree": f"{SHEET} /Rotate 90", "page": "/Rotate null"},
    "an indirect null over a turn": {"tree": f"{SHEET} /Rotate 90", "page": "/Rotate 5 0 R", "more": ["null"]},
    "nothing over a turn": {"tree": f"{SHEET} /Rotate 90", "page": "/Rotate 77 0 R"},
    **{
        f"cropped to {box}": {"page": f"/CropBox {box} /Rotate 90"}
        for box in ("[]", "[0 0 0 0]", "[30 50 30 500]", "null", "[20 40 300]", "[20 40 300 500 9]", "[null 9 300 500]")
    },
    "an inherited crop": {"tree": f"{SHEET} /CropBox [40 90 330 520]"},
    "an empty crop over an inherited one": {"tree": f"{SHEET} /CropBox [40 90 330 520]", "page": "/CropBox []"},
    "an indirect crop": {"page": "/CropBox 5 0 R", "more": ["[6 0 R 90 330 520]", "40.5"]},
    "no sheet": {"tree": ""},
    "no sheet but a crop": {"tree": "", "page": "/CropBox [50 50 900 900]"},
    "an empty sheet": {"page": "/MediaBox [0 0 0 0]"},
    "a sheet around the origin": {"page": "/MediaBox [300 500 -200 -100] /Rotate 270"},
    "larger units": {"page": "/UserUnit 2"},
}


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flaw_moves_no_mark_whether_the_file_comes_first_or_second(tmp_path, flaw):
    paths = [written(tmp_path / name, **FLAWS[flaw]) for name in ("a.pdf", "b.pdf")]
    box = ink(pixels(paths[0]))
    copy = annotated(paths, Place(1, box))
    for index in range(2):
        page = pixels(copy, index)
        assert ink(page) == pytest.approx(box, abs=1)
        assert box_of(is_marked(page)) == pytest.approx(box, abs=2.5)
    titles = bookmarks(copy)
    assert sum("Wrong arithmetic" in title for title in titles) == 2
    assert ("Lajes" in titles) == ("Lajes" in str(FLAWS[flaw]))
    assert_pictured(paths[0], box)


@pytest.mark.parametrize("first", ["77 0 R", "null", "5 0 R", "<< /Type /Page >>"])
def test_a_lost_or_odd_page_keeps_its_number(tmp_path, first):
    path = written(tmp_path / "a.pdf", kids=f"{first} 3 0 R", count=2, more=["<< /Type /Folha /Parent 2 0 R >>"])
    box = ink(pixels(path, 1))
    assert box_of(is_marked(pixels(annotated([path], Place(2, box)), 1))) == pytest.approx(box, abs=2.5)


def test_pages_that_share_their_annotations_do_not_share_a_mark(tmp_path):
    other = "<< /Type /Page /Parent 2 0 R /Annots 5 0 R >>"
    path = written(tmp_path / "a.pdf", page="/Annots 5 0 R", kids="3 0 R 6 0 R", count=2, more=["[]", other])
    copy = annotated([path], Place(1, ink(pixels(path))))
    assert [is_marked(pixels(copy, index)).any() for index in range(2)] == [True, False]


def test_a_layer_that_is_off_stays_off_in_a_joined_copy(tmp_path):
    hidden = "/OC /L BDC 20 20 90 90 re f EMC"
    layered = written(
        tmp_path / "b.pdf",
        catalog="/OCProperties << /OCGs [5 0 R] /D << /OFF [5 0 R] >> >>",
        kids="3 0 R 6 0 R",
        count=2,
        more=[
            "<< /Type /OCG /Name (Rascunho) >>",
            "<< /Type /Page /Parent 2 0 R /Contents 7 0 R /Resources << /Properties << /L 5 0 R >> >> >>",
            f"<< /Length {len(hidden)} >>\nstream\n{hidden}\nendstream",
        ],
    )
    assert pixels(annotated([written(tmp_path / "a.pdf"), layered], Place()), 2).min() == 255


def locked(path, algorithm, key):
    writer = PdfWriter(clone_from=written(path))
    writer.encrypt(key, b"dono", algorithm=algorithm)
    writer.write(path)
    return path


PASSWORD = "açude nº 7"
LOCKS = [
    *((algorithm, PASSWORD.encode("latin-1")) for algorithm in ("RC4-40", "RC4-128", "AES-128", "AES-256-R5")),
    *((algorithm, PASSWORD.encode()) for algorithm in ("RC4-128", "AES-128", "AES-256-R5", "AES-256")),
    *((algorithm, "açude no 7".encode()) for algorithm in ("AES-256-R5", "AES-256")),
]


@pytest.mark.parametrize(("algorithm", "key"), LOCKS)
@pytest.mark.parametrize("typed", [PASSWORD, unicodedata.normalize("NFD", PASSWORD)], ids=["composed", "decomposed"])
def test_the_copy_reopens_with_a_password_beyond_ascii_in_either_kind_of_viewer(tmp_path, algorithm, key, typed):
    box = ink(pixels(written(tmp_path / "open.pdf")))
    copy = annotated([locked(tmp_path / "a.pdf", algorithm, key)], Place(1, box), typed)
    assert box_of(is_marked(pixels(copy, password=typed))) == pytest.approx(box, abs=2.5)
    opens = [bool(PdfReader(io.BytesIO(copy)).decrypt(each)) for each in (typed, "açude no 7".encode(), "", "acude")]
    assert opens == [True, True, False, False]
    assert_pictured(tmp_path / "a.pdf", box, typed)


@pytest.mark.parametrize("key", [b"", b"abc"])
def test_a_file_that_pypdf_cannot_read_is_copied_through_pdfium_and_keeps_its_lock(tmp_path, monkeypatch, key):
    monkeypatch.setattr(pdf_joining, "unlock", lambda *_: 1 / 0)
    path = locked(tmp_path / "a.pdf", "AES-128", key)
    box = ink(pixels(path, password=key.decode()))
    copy = annotated([path], Place(1, box), "abc")
    assert PdfReader(io.BytesIO(copy)).is_encrypted == bool(key)
    assert box_of(is_marked(pixels(copy, password=key.decode()))) == pytest.approx(box, abs=2.5)
