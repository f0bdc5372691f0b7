import pytest
import typst


@pytest.fixture
def typeset(tmp_path):
    def build(source):
        path = tmp_path / "memorial.pdf"
        path.write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
        return path

    return build
