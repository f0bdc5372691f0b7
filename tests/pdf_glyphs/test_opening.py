import pytest
from pypdf import PdfWriter

from confere.parser.pdf import source, source_file
from confere.parser.pdf.source import PdfSource
from confere.parser.words import ConfereError

CONTENT = "BT /H 12 Tf 50 500 Td (C30) Tj ET"


@pytest.fixture
def locked(draw, tmp_path):
    def build(user_password):
        writer = PdfWriter(clone_from=draw(CONTENT))
        writer.encrypt(user_password, "do autor", permissions_flag=0, algorithm="AES-128")
        writer.write(tmp_path / "locked.pdf")
        return tmp_path / "locked.pdf"

    return build


@pytest.mark.parametrize(("user_password", "given"), [("", None), ("", "de outro arquivo"), ("fundação", "fundação")])
def test_protected_files_open(locked, first_page, user_password, given):
    assert len(first_page(locked(user_password), given).glyphs) == 3


@pytest.mark.parametrize(("given", "cause"), [(None, "needs a password"), ("errada", "does not open")])
def test_a_user_password_is_asked_for(locked, given, cause):
    with pytest.raises(ConfereError, match=cause) as refusal:
        PdfSource(locked("certa"), given)
    assert all("--password" in words for words in refusal.value.words)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda pdf: b"", "is empty"),
        (lambda pdf: b"<html>Acesso negado</html>", "not a PDF"),
        (lambda pdf: pdf[: len(pdf) // 2], "cut off"),
        (lambda pdf: pdf[:9] + pdf[-20:], "damaged"),
    ],
)
def test_bad_files_are_refused_by_cause(draw, spoil, cause):
    path = draw(CONTENT)
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(ConfereError, match=f"^drawn.pdf: .*{cause}"):
        PdfSource(path)


def test_a_missing_file(tmp_path):
    with pytest.raises(ConfereError, match="not found"):
        PdfSource(tmp_path / "absent.pdf")


@pytest.mark.parametrize(("limit", "cause"), [("MAX_PAGES", "pages; split"), ("MAX_FILE_BYTES", "MB; split")])
def test_files_past_a_limit_are_refused(typeset, monkeypatch, limit, cause):
    monkeypatch.setattr(source_file, limit, 1)
    with pytest.raises(ConfereError, match=cause):
        PdfSource(typeset("a #pagebreak() b"))


def test_a_crowded_page_is_a_gap(draw, first_page, monkeypatch):
    monkeypatch.setattr(source, "MAX_GLYPHS_PER_PAGE", 2)
    page = first_page(draw(CONTENT))
    assert not page.glyphs
    assert "characters" in page.gaps[0].reason.en


def test_a_blank_page_is_no_gap(draw, first_page):
    assert first_page(draw("")).gaps == []


def test_pages_read_the_same_after_the_file_is_reopened(typeset, monkeypatch):
    monkeypatch.setattr(source, "_PAGES_PER_OPENING", 2)
    with PdfSource(typeset("Viga 12")) as pdf:
        pages = [pdf.page(1) for _ in range(5)]
    assert pages[0].glyphs
    assert pages == pages[:1] * 5


def test_the_outline(typeset):
    with PdfSource(typeset("= Lajes\n== Flechas\n#pagebreak()\n= Vigas")) as pdf:
        assert pdf.outline() == [(1, "Lajes", 1), (2, "Flechas", 1), (1, "Vigas", 2)]


def test_an_overdrawn_page_is_a_gap(draw, first_page, monkeypatch):
    monkeypatch.setattr(source, "MAX_OBJECTS_PER_PAGE", 2)
    (gap,) = first_page(draw("10 10 m 90 10 l S\n" * 3)).gaps
    assert "strokes" in gap.reason.en
