"""Builds PDFs object by object, and reads them in this process, so that hundreds can be tried."""

from contextlib import closing

import pytest
from auditing import AUDITOR

from confere.parser.pdf import reader, worker
from confere.parser.pdf.pages import Pages


class InProcessPool:
    pdfium = True

    def __init__(self, path, password, jobs):
        self.arguments = path, password

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def open(self):
        self.pages = Pages(*self.arguments, pdfium=self.pdfium)
        return len(self.pages), self.pages.outline()

    def read(self, count):
        with closing(self.pages):
            yield from (worker._read_page(self.pages, number) for number in range(1, count + 1))


@pytest.fixture
def audit_pdf(tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "Pool", InProcessPool)

    def run(pdf, password=None, *, pdfium=True):
        monkeypatch.setattr(InProcessPool, "pdfium", pdfium)
        (tmp_path / "memorial.pdf").write_bytes(pdf)
        return AUDITOR.audit(tmp_path / "memorial.pdf", password=password)

    return run
