"""Opens a PDF, or says in one line why it cannot be opened."""

import os
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from confere.parser.limits import MAX_FILE_BYTES, MAX_PAGES
from confere.parser.pdf.passwords import spellings
from confere.parser.words import ConfereError, Words

_MARKER_REACH = 1024
"""How far from each end of the file its opening and closing markers may stand."""

_MISSING = Words("arquivo não encontrado", "file not found")
_EMPTY = Words("o arquivo está vazio", "the file is empty")
_TOO_LARGE = Words(
    f"o arquivo passa do limite de {MAX_FILE_BYTES // 2**20} MB; divida-o",
    f"the file is over {MAX_FILE_BYTES // 2**20} MB; split it",
)
TOO_LONG = Words(f"o PDF tem mais de {MAX_PAGES} páginas; divida-o", f"the PDF has over {MAX_PAGES} pages; split it")
_NOT_PDF = Words("não é um PDF", "is not a PDF")
_CUT_OFF = Words(
    "o PDF está incompleto (falta o final); baixe-o ou exporte-o de novo",
    "the PDF is cut off (its end is missing); download or export it again",
)
DAMAGED = Words("o PDF está danificado; exporte-o de novo", "the PDF is damaged; export it again")
_LOCKED = Words("o PDF pede senha; informe-a com --password", "the PDF needs a password; give it with --password")
_WRONG_PASSWORD = Words("a senha dada em --password não abre o PDF", "the --password given does not open the PDF")
_UNKNOWN_LOCK = Words(
    "o PDF é protegido por certificado ou DRM; peça uma cópia sem proteção",
    "the PDF is protected by a certificate or DRM; ask for an unprotected copy",
)


class DamagedFileError(ConfereError):
    """The file is all there and is not locked, so another reader may do better."""


def check_outside(path: Path) -> None:
    """Refuses what no reader should be given."""
    if cause := _outward_fault(path):
        raise refusal(path, cause)


def open_pdf(path: Path, password: str | None) -> pdfium.PdfDocument:
    check_outside(path)
    try:
        document = load(path, password)
    except pdfium.PdfiumError as error:
        causes = {raw.FPDF_ERR_PASSWORD: _WRONG_PASSWORD if password else _LOCKED, raw.FPDF_ERR_SECURITY: _UNKNOWN_LOCK}
        if error.err_code in causes:
            raise refusal(path, causes[error.err_code]) from None
        raise DamagedFileError(refusal(path, DAMAGED).words) from None
    if not 0 < (count := len(document)) <= MAX_PAGES:
        document.close()
        raise refusal(path, TOO_LONG) if count else DamagedFileError(refusal(path, DAMAGED).words)
    return document


def load(path: Path, password: str | None) -> pdfium.PdfDocument:
    """Raises PdfiumError. pypdfium2's own opener passes a password on in one spelling only."""
    for spelling in spellings(password):
        if handle := raw.FPDF_LoadDocument(os.fsencode(path), spelling):
            return pdfium.PdfDocument(handle)
        if (code := raw.FPDF_GetLastError()) != raw.FPDF_ERR_PASSWORD:
            break
    raise pdfium.PdfiumError("the file does not open", err_code=code)


def _outward_fault(path: Path) -> Words | None:
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            head = file.read(_MARKER_REACH)
            file.seek(max(size - 64 * _MARKER_REACH, 0))
            tail = file.read().rstrip(b"\0 \r\n")[-_MARKER_REACH:]
    except FileNotFoundError:
        return _MISSING
    except OSError as error:
        return Words(f"não foi possível ler o arquivo ({error.strerror})", f"cannot read the file ({error.strerror})")
    if not size:
        return _EMPTY
    if size > MAX_FILE_BYTES:
        return _TOO_LARGE
    if b"%PDF-" not in head:
        return _NOT_PDF
    # PDFium would rebuild what it can of a cut-off file, and the lost pages would pass for blank ones.
    return None if b"%%EOF" in tail or b"startxref" in tail else _CUT_OFF


def refusal(path: Path, cause: Words) -> ConfereError:
    return ConfereError(Words(f"{path.name}: {cause.pt}", f"{path.name}: {cause.en}"))
