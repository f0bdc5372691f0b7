"""The annotated PDF and the pictures of the HTML report, judged by rendering them."""

import base64
import io

import numpy as np
import pypdfium2 as pdfium
import pytest
from made_reports import EN, PT, finding, report
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ContentStream, DictionaryObject, NameObject, RectangleObject

from confere.parser.document import Place
from confere.parser.words import ConfereError, Words
from confere.reports import annotated_pdf
from confere.reports.own_copies import is_own_copy
from confere.reports.pictures import Subject, take_pictures
from confere.reports.revisions import compile_listing


def made_pdf(path, rotation=0, crop=None, password=None, text=b"110 420 Td (5200,00) Tj"):
    """One page whose only ink is a number, which is wider than it is tall."""
    writer = PdfWriter()
    page = writer.add_blank_page(400, 600)
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    fonts = {NameObject("/F"): DictionaryObject({NameObject(key): NameObject(name) for key, name in font.items()})}
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): DictionaryObject(fonts)})
    content = ContentStream(None, writer)
    content.set_data(b"BT /F 14 Tf %b ET" % text)
    page.replace_contents(content)
    page.rotate(rotation)
    if crop:
        page.cropbox = RectangleObject(crop)
    writer.add_outline_item("Capítulo 1", 0)
    if password is not None:
        writer.encrypt(password, "owner", algorithm="AES-128")
    writer.write(path)
    return path


def pixels(source, password=None):
    with pdfium.PdfDocument(source, password) as document:
        return np.array(document[0].render().to_pil().convert("RGB"), dtype=int)


def box_of(mask):
    rows, columns = np.nonzero(mask)
    return float(columns.min()), float(rows.min()), float(columns.max() + 1), float(rows.max() + 1)


def ink(path, password=None):
    return box_of(pixels(path, password).max(axis=2) < 160)


def annotated(path, *findings, say=EN, password=None):
    return annotated_pdf.render(compile_listing([report(*findings, path=str(path), format="pdf")]), say, password)


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("crop", [None, (40, 90, 330, 520), (330, 900, -50, 90)])
def test_the_mark_lies_on_the_number_however_the_page_is_turned_or_cropped(tmp_path, rotation, crop):
    path = made_pdf(tmp_path / "memorial.pdf", rotation, crop)
    box = ink(path)
    page = pixels(annotated(path, finding(place=Place(1, box))))
    assert box_of(page[..., 0] - page[..., 2] > 40) == pytest.approx(box, abs=2.5)
    assert box_of(page.max(axis=2) < 160) == pytest.approx(box, abs=1)

    (picture,) = take_pictures(str(path), None, [Subject(1, box, box)]).values()
    image = np.array(Image.open(io.BytesIO(base64.b64decode(picture.address.split(",")[1]))).convert("RGB"), dtype=int)
    left, top, right, bottom = box_of(image.max(axis=2) < 100)
    assert box_of(image[..., 0] - image[..., 2] > 40) == pytest.approx((left, top, right, bottom), abs=8)
    assert right - left > bottom - top


def test_each_finding_has_a_comment_and_each_item_a_bookmark(tmp_path):
    path = made_pdf(tmp_path / "memorial.pdf")
    before, place = path.read_bytes(), Place(1, ink(path))
    found = [
        finding("a", place=place, message=Words("σ (passa) de \\ 2,9", ""), clause="NBR 6118, 8.2.5"),
        finding("b", place=place, cause="a"),
        finding("c", place=Place(), severity="note"),
    ]
    reader = PdfReader(io.BytesIO(annotated(path, *found, say=PT)))
    first, effect, note = (annotation.get_object() for annotation in reader.pages[0].annotations)
    assert [each["/Subtype"] for each in (first, effect, note)] == ["/Highlight", "/Highlight", "/Text"]
    assert first["/Contents"].splitlines()[:2] == ["1. Erro: Conta errada", "σ (passa) de \\ 2,9"]
    assert b"1.0 0.6 0.6 rg" in first["/AP"]["/N"].get_data()
    assert "Norma: NBR 6118, 8.2.5" in first["/Contents"]
    assert "Reflexo do item 1" in effect["/Contents"]
    original, folder, bookmarks = reader.outline
    assert (folder.title, original.title) == ("Lista de discrepâncias: memorial.pdf", "Capítulo 1")
    assert [each.title for each in bookmarks] == [
        "1. Erro: Conta errada · Viga a",
        "2. Observação: Conta errada · Viga c",
    ]
    assert path.read_bytes() == before


@pytest.mark.parametrize("password", ["", "segredo"])
def test_the_copy_needs_a_password_if_the_memorial_did(tmp_path, password):
    path = made_pdf(tmp_path / "memorial.pdf", password=password)
    box = ink(path, password)
    copy = annotated(path, finding(place=Place(1, box)), password=password or None)
    assert PdfReader(io.BytesIO(copy)).is_encrypted == bool(password)
    assert (pixels(copy, password) != pixels(path, password)).any()
    assert take_pictures(str(path), "segredo", [Subject(1, box, None)])


def test_a_copy_is_known_as_ours_until_someone_saves_it_again(tmp_path):
    path, copy = made_pdf(tmp_path / "memorial.pdf"), tmp_path / "copy.pdf"
    copy.write_bytes(annotated(path, finding(place=Place(1, ink(path)))))
    assert (is_own_copy(path), is_own_copy(copy), len(PdfReader(copy, strict=True).pages)) == (False, True, 1)
    edited = PdfWriter(copy, incremental=True)
    edited.add_outline_item("Meu comentário", 0)
    edited.write(tmp_path / "edited.pdf")
    assert not is_own_copy(tmp_path / "edited.pdf")


def test_a_picture_cuts_no_line_short(tmp_path):
    path = made_pdf(tmp_path / "memorial.pdf", text=b"10 420 Td (%b) Tj" % (b"carga " * 9))
    left, top, right, bottom = ink(path)
    point = (right - 30, top, right, bottom)
    (picture,) = take_pictures(str(path), None, [Subject(1, point, point)]).values()
    assert picture.width == pytest.approx(right - left + 14, abs=4)


def test_several_memorials_follow_one_another(tmp_path):
    paths = [made_pdf(tmp_path / name) for name in ("a.pdf", "b.pdf")]
    reports = [report(finding(each.name, place=Place(1, ink(each))), path=str(each), format="pdf") for each in paths]
    reader = PdfReader(io.BytesIO(annotated_pdf.render(compile_listing([*reports, report()]), EN)))
    assert [[each.get_object()["/Subj"] for each in page.annotations] for page in reader.pages] == [
        ["Item 1"],
        ["Item 2"],
    ]


def test_what_cannot_be_annotated_is_said(tmp_path):
    with pytest.raises(ConfereError, match="needs a memorial in PDF"):
        annotated_pdf.render(compile_listing([report()]), EN)
    (tmp_path / "broken.pdf").write_bytes(b"%PDF-1.7")
    with pytest.raises(ConfereError, match="could not be annotated"):
        annotated(tmp_path / "broken.pdf")


def test_a_picture_that_cannot_be_taken_costs_no_other(tmp_path):
    path = made_pdf(tmp_path / "memorial.pdf")
    good = Subject(1, ink(path), None)
    assert list(
        take_pictures(str(path), None, [Subject(7, good.point, None), Subject(1, (0, 900, 9, 910), None), good])
    ) == [good]
