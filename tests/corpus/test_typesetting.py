from io import BytesIO

import pytest
from build_pdf import PDF, SOURCE, by_page, typeset
from keys import Defect, read_key, write_page_key
from pypdf import PdfReader
from typst_markup import maths


def test_latex_becomes_typst_maths():
    assert maths(r"\frac{M_d}{2{,}5} \leq \sqrt{\alpha}") == 'frac(M_(d), "2,5") <= sqrt(alpha)'


def test_an_unknown_command_is_refused_by_name():
    with pytest.raises(ValueError, match="oint"):
        maths(r"\oint x")


def test_prose_is_never_read_as_markup_and_lines_know_their_page():
    pdf, page_of_line = typeset('Viga #1 *não* "usa" @x\n\n' + "Texto.\n" * 60 + "| a |\n|---|\n| 1 |")
    pages = PdfReader(BytesIO(pdf)).pages
    assert 'Viga #1 *não* "usa" @x' in pages[0].extract_text()
    assert (page_of_line[1], page_of_line[65]) == (1, len(pages))
    assert len(pages) > 1


def test_a_key_by_line_becomes_a_key_by_page(tmp_path):
    defect = Defect(3, (4,), "input", "certain", "2.5", "3.5", "Copied.", (4, 8, 9))
    write_page_key(tmp_path / "a.pdf", [by_page(defect, {3: 1, 4: 1, 8: 2, 9: 2})])
    assert read_key(tmp_path / "a.pdf") == [defect._replace(at=1, also=(), effects=(2,))]


def test_the_built_pdf_has_the_defects_of_its_source_on_the_pages_keyed():
    key, pages = read_key(PDF), PdfReader(PDF).pages
    assert [defect.why for defect in key] == [defect.why for defect in read_key(SOURCE)]
    for defect in key:
        if defect.stated[0].isdigit():
            assert defect.stated.replace(".", ",") in pages[defect.at - 1].extract_text()
