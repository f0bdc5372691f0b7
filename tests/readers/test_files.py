import unicodedata
import zipfile

import pytest
from made_docx import paragraph, write_docx

from confere.parser.limits import MAX_TEXT_BYTES
from confere.parser.readers import docx_package, read
from confere.parser.words import ConfereError

TEXT = "Seção da fundação\nA = 2,5 × 2 = 5 m²\n"
COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)


def refusal(path):
    with pytest.raises(ConfereError) as caught:
        read(path)
    assert all(words.startswith(f"{path.name}: ") and "\n" not in words for words in caught.value.words)
    return caught.value.words.en


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        *(TEXT.replace("\n", ending).encode() for ending in ("\r\n", "\r", "\r\r\n")),
        TEXT.encode().replace("²".encode(), "²".encode("cp1252")),
        TEXT.replace("5 m", "\x1b[1;32m5\x1b[0m m").encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
        TEXT.replace(" ", "\u00a0").encode(),
    ],
)
def test_text_reads_alike_however_it_was_saved(tmp_path, content, data):
    path = tmp_path / "memorial.txt"
    path.write_bytes(data)
    document = read(path)
    assert content(document) == ["Seção da fundação", "A = 2,5 × 2 = 5 m^{2}"]
    assert (document.blocks[1].text.place().line, document.length) == (2, 2)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.txt", b"", "empty"),
        ("a.txt", b" \n\n", "no text"),
        ("a.txt", bytes(range(256)) * 4, "binary"),
        ("a.md", b"![planta](planta.png)", "nothing could be read: picture"),
        ("a.doc", COMPOUND_FILE, "Save As"),
        ("a.doc", rb"{\rtf1 viga}", "Save As"),
        ("a.docx", COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        ("a.docx", b"viga", "not a DOCX"),
        ("a.pdf", b"<html>Sign in</html>", "not a PDF"),
        ("a.pdf", b"\x89PNG\r\n", "picture"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unfit_file_is_refused_with_its_cause(tmp_path, name, data, cause):
    (tmp_path / name).write_bytes(data)
    assert cause in refusal(tmp_path / name)


def test_missing_file_and_folder(tmp_path):
    assert "not found" in refusal(tmp_path / "absent.pdf")
    assert "folder" in refusal(tmp_path)


def test_docx_is_known_by_its_content(tmp_path, content):
    assert content(read(write_docx(tmp_path / "memorial.doc", paragraph("h = 12")))) == ["h = 12"]


def test_cut_off_or_malformed_docx(tmp_path):
    path = write_docx(tmp_path / "a.docx", paragraph("h = 12"))
    path.write_bytes(path.read_bytes()[:-60])
    assert "cut off" in refusal(path)
    assert "damaged" in refusal(write_docx(path, paragraph("h = 12") + "<w:p>"))


def test_other_archive_is_no_word_document(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.docx", "w") as archive:
        archive.writestr("content.xml", "<text/>")
    assert "not a Word document" in refusal(tmp_path / "a.docx")


@pytest.mark.parametrize("external", [True, False])
def test_entities_are_never_expanded(tmp_path, external):
    other = tmp_path / "other.txt"
    other.write_text("h = 99")
    definition = f'SYSTEM "{other.as_uri()}"' if external else '"h = 99"'
    body = paragraph("<w:r><w:t>&value;</w:t></w:r>")
    path = write_docx(tmp_path / "a.docx", body, prologue=f"<!DOCTYPE d [<!ENTITY value {definition}>]>")
    assert "entities" in refusal(path)


def test_docx_that_unpacks_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(docx_package, "MAX_UNPACKED_BYTES", 10_000)
    assert "split the document" in refusal(write_docx(tmp_path / "a.docx", paragraph("h = 12") * 1000))


def test_text_past_the_limit(tmp_path):
    with (tmp_path / "a.txt").open("wb") as file:
        file.write(b"h = 12\n")
        file.truncate(MAX_TEXT_BYTES + 1)
    assert "split it" in refusal(tmp_path / "a.txt")
