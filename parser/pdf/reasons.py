"""Why a page of a PDF was not read, or not wholly."""

from confere.parser.limits import (
    MAX_FORM_NESTING,
    MAX_GLYPHS_PER_PAGE,
    MAX_OBJECTS_PER_PAGE,
    MAX_PAGE_SECONDS,
    MAX_STREAM_BYTES,
)
from confere.parser.words import Words


def _with_advice(pt: str, en: str) -> Words:
    return Words(f"{pt}; confira-a à mão ou peça o PDF de novo", f"{en}; check it by hand or ask for the PDF again")


DAMAGED_CONTENT = _with_advice(
    "página danificada: parte do seu conteúdo não pôde ser lida", "damaged page: part of its content could not be read"
)
DAMAGED_FONT = _with_advice(
    "página com uma fonte danificada: parte do texto pode não ter sido lida",
    "page with a damaged font: part of its text may not have been read",
)
DAMAGED_SCAN = _with_advice("página digitalizada cuja imagem está danificada", "scanned page whose picture is damaged")
LOST = _with_advice("página danificada ou ausente do arquivo", "page damaged or missing from the file")
UNVERIFIED = _with_advice(
    "a estrutura do PDF está danificada, e não se sabe se a página foi lida por inteiro",
    "the PDF's structure is damaged, so the page may not have been wholly read",
)
UNNAMED_GLYPHS = _with_advice(
    "página lida pelo segundo leitor, que não reconheceu alguns caracteres",
    "page read by the second reader, which did not recognise some characters",
)
FAILED = _with_advice("a leitura desta página falhou", "reading this page failed")
TOO_SLOW = Words(
    f"a leitura desta página passou de {MAX_PAGE_SECONDS} s; confira-a à mão",
    f"reading this page took over {MAX_PAGE_SECONDS} s; check it by hand",
)
TOO_DEEP = Words(
    f"página com desenhos em mais de {MAX_FORM_NESTING} níveis, um dentro do outro; os mais internos não foram lidos",
    f"page with drawings nested more than {MAX_FORM_NESTING} levels deep; the innermost were not read",
)
TOO_LARGE = Words(
    f"página com mais de {MAX_STREAM_BYTES // 2**20} MB de conteúdo",
    f"page with more than {MAX_STREAM_BYTES // 2**20} MB of content",
)
CROWDED = Words(
    f"página com mais de {MAX_GLYPHS_PER_PAGE} caracteres", f"page with more than {MAX_GLYPHS_PER_PAGE} characters"
)
OVERDRAWN = Words(
    f"página com mais de {MAX_OBJECTS_PER_PAGE} traços", f"page with more than {MAX_OBJECTS_PER_PAGE} strokes"
)
SIDEWAYS = Words(
    "texto com números girado em relação ao resto da página", "text with numbers, turned against the rest of the page"
)
NO_TEXT = Words(
    "página sem camada de texto (digitalizada ou em curvas); para lê-la por OCR, na pasta do confere rode: "
    'pip install ".[ocr]"',
    "page with no text layer (scanned or drawn as curves); to read it by OCR, run in confere's folder: "
    'pip install ".[ocr]"',
)
OCR_FOUND_NOTHING = Words("o OCR não encontrou texto legível na página", "OCR found no legible text on the page")
SCAN_NOT_DRAWN = _with_advice(
    "página sem camada de texto, que não pôde ser desenhada para o OCR",
    "page with no text layer, which could not be drawn for OCR",
)
