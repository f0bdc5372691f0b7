import pytest
from made_docx import write_docx

from confere.parser.readers import read


@pytest.fixture
def docx(tmp_path):
    """Reads a Word file made of the given paragraphs and tables."""
    return lambda *body, **parts: read(write_docx(tmp_path / "memorial.docx", "".join(body), **parts))


@pytest.fixture
def content():
    """A document's blocks as strings, and its tables as lists of rows."""

    def of(document):
        return [[[cell.string for cell in row] for row in block.rows] or block.text.string for block in document.blocks]

    return of
