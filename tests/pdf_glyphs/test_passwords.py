import unicodedata

import pytest
from pypdf import PdfWriter

PASSWORD = "2º pavimento, seção"


@pytest.mark.parametrize("cipher", ["RC4-40", "RC4-128", "AES-128", "AES-256-R5", "AES-256"])
@pytest.mark.parametrize(
    ("form", "encoding"), [("NFC", "utf-8"), ("NFC", "cp1252"), ("NFD", "utf-8"), ("NFKC", "utf-8")]
)
def test_accents_open_however_they_were_spelled(draw, first_page, tmp_path, cipher, form, encoding):
    writer = PdfWriter(clone_from=draw("BT /H 12 Tf 50 500 Td (C35) Tj ET"))
    writer.encrypt(unicodedata.normalize(form, PASSWORD).encode(encoding), "do autor", algorithm=cipher)
    writer.write(tmp_path / "locked.pdf")
    for typed in ("NFC", "NFD"):
        page = first_page(tmp_path / "locked.pdf", unicodedata.normalize(typed, PASSWORD))
        assert (len(page.glyphs), page.gaps) == (3, [])
