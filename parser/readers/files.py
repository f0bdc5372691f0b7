"""Chooses the reader by what a file holds, and says in one line why a file cannot be read."""

from pathlib import Path

from confere.parser.document import UNREADABLE, Document, Progress
from confere.parser.limits import MAX_FILE_BYTES, MAX_TEXT_BYTES
from confere.parser.readers.compound_files import is_compound, is_encrypted
from confere.parser.readers.source import Source, decode
from confere.parser.words import ConfereError, Words

SUFFIXES = frozenset({".pdf", ".docx", ".docm", ".doc", ".txt", ".md", ".markdown", ".lst"})
"""The files of a folder that are worth auditing, in lower case. An old .doc is among them so that it is not
passed over in silence."""

_HEAD_BYTES = 1024
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*")
_FORMATS = Words("use PDF, DOCX ou texto", "use PDF, DOCX or text")


def read(
    path: Path, *, password: str | None = None, jobs: int | None = None, progress: Progress | None = None
) -> Document:
    """Read a PDF, DOCX, text or listing. `password`, `jobs` and `progress` concern PDFs alone."""
    try:
        document = _read(path, password, jobs, progress)
    except FileNotFoundError:
        raise _refusal(path, "arquivo não encontrado", "file not found") from None
    except PermissionError:
        raise _refusal(
            path,
            "sem permissão para ler o arquivo; feche-o se estiver aberto em outro programa",
            "no permission to read the file; close it if another program has it open",
        ) from None
    except OSError as error:
        cause = error.strerror or error
        raise _refusal(path, f"não foi possível ler o arquivo ({cause})", f"cannot read the file ({cause})") from None
    if why := _why_nothing_was_read(document):
        raise _refusal(path, f"nada pôde ser lido{why.pt}", f"nothing could be read{why.en}")
    return document


def read_string(text: str) -> Document:
    """Read text or Markdown that is already in memory."""
    from confere.parser.readers.text import read_text

    return read_text(Source(text))


def _read(path: Path, password: str | None, jobs: int | None, progress: Progress | None) -> Document:
    head = _head(path)
    if b"%PDF-" in head and (head.lstrip().startswith(b"%PDF-") or path.suffix.lower() == ".pdf"):
        from confere.parser.pdf.reader import read_pdf

        return read_pdf(path, password=password, jobs=jobs, progress=progress)
    if head.startswith(b"PK\x03\x04"):
        from confere.parser.readers.docx import read_docx

        try:
            return read_docx(path)
        except ConfereError as error:
            raise _refusal(path, *error.words) from None
    _refuse_other_formats(path, head)
    _check_size(path, MAX_TEXT_BYTES)
    text = decode(path.read_bytes())
    if text is None:
        raise _refusal(path, f"é um arquivo binário; {_FORMATS.pt}", f"is a binary file; {_FORMATS.en}")
    return read_string(text)


def _why_nothing_was_read(document: Document) -> Words | None:
    """The stamp that a scanner or a signing service leaves on an unread page does not count as reading it."""
    lost = [gap for gap in document.gaps if gap.place.page and not gap.place.box]
    pages = sorted({gap.place.page or 0 for gap in lost})
    has_text = any(block.rows or block.text.string.strip(UNREADABLE + " ") for block in document.blocks)
    if has_text and (not lost or len(pages) < document.length or document.partial_pages):
        return None
    why = (lost or document.gaps)[0].reason if document.gaps else Words("não contém texto", "it holds no text")
    where = Words("", "")
    if len(pages) == 1:
        where = Words(f" (página {pages[0]})", f" (page {pages[0]})")
    elif pages:
        where = Words(f" (páginas {pages[0]} a {pages[-1]})", f" (pages {pages[0]} to {pages[-1]})")
    return Words(f"{where.pt}: {why.pt}", f"{where.en}: {why.en}")


def _head(path: Path) -> bytes:
    if path.is_dir():
        raise _refusal(path, "é uma pasta, não um arquivo", "is a folder, not a file")
    _check_size(path, MAX_FILE_BYTES)
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if not head:
        raise _refusal(path, "o arquivo está vazio", "the file is empty")
    return head


def _check_size(path: Path, limit: int) -> None:
    if path.stat().st_size > limit:
        size = f"{limit // 2**20} MB"
        raise _refusal(path, f"o arquivo passa do limite de {size}; divida-o", f"the file is over {size}; split it")


def _refuse_other_formats(path: Path, head: bytes) -> None:
    suffix = path.suffix.lower()
    if is_compound(head) and is_encrypted(path.read_bytes()):
        raise _refusal(
            path,
            "o documento está protegido por senha; abra-o no Word e salve uma cópia sem senha, ou em PDF",
            "the document is encrypted; open it in Word and save a copy without a password, or as PDF",
        )
    if head.startswith(b"{\\rtf") or (is_compound(head) and suffix in (".doc", ".docx", ".dot")):
        raise _refusal(
            path,
            "formato antigo do Word (.doc ou .rtf); abra-o no Word e use Arquivo > Salvar como > PDF ou .docx",
            "old Word format (.doc or .rtf); open it in Word and use File > Save As > PDF or .docx",
        )
    if head.startswith(_PICTURES):
        raise _refusal(path, "é uma imagem; salve-a como PDF", "is a picture; save it as PDF")
    if suffix in (".pdf", ".docx", ".docm"):
        kind = suffix[1:].upper()
        raise _refusal(
            path,
            f"não é um {kind}, apesar do nome; baixe-o ou exporte-o de novo",
            f"is not a {kind}, despite its name; download or export it again",
        )


def _refusal(path: Path, pt: str, en: str) -> ConfereError:
    return ConfereError(Words(f"{path.name or path}: {pt}", f"{path.name or path}: {en}"))
