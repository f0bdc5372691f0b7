"""Builds small Word files from fragments of their XML."""

import zipfile
from xml.sax.saxutils import escape

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:a="urn:drawing" xmlns:wp="urn:placement" xmlns:v="urn:vml" xmlns:o="urn:office"'
)
_RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def write_docx(path, body, *, prologue="", namespaces=NAMESPACES, **parts):
    """Write a DOCX. `parts` holds the content of its styles, numbering, footnotes or endnotes."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", _relationships({"officeDocument": "/word/main.xml"}))
        archive.writestr("word/_rels/main.xml.rels", _relationships({kind: f"{kind}.xml" for kind in parts}))
        archive.writestr("word/main.xml", f"{prologue}<w:document {namespaces}><w:body>{body}</w:body></w:document>")
        for kind, content in parts.items():
            archive.writestr(f"word/{kind}.xml", f"<w:{kind} {namespaces}>{content}</w:{kind}>")
    return path


def _relationships(targets):
    links = "".join(f'<Relationship Type="{_RELATIONSHIP}/{kind}" Target="{to}"/>' for kind, to in targets.items())
    return f"<Relationships>{links}</Relationships>"


def val(tag, value):
    return f'<{tag} {tag[0]}:val="{value}"/>'


def run(text, properties=""):
    content = escape(text).replace("\t", "</w:t><w:tab/><w:t>").replace("\n", "</w:t><w:br/><w:t>")
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{content}</w:t></w:r>"


def paragraph(*content, properties=""):
    """Each of `content` is XML, or else plain text."""
    runs = "".join(item if item.startswith("<") else run(item) for item in content)
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>"


def maths(tag, *content):
    """An OMML element. Each of `content` is XML, or else the text of a run."""
    runs = "".join(item if item.startswith("<") else f"<m:r><m:t>{escape(item)}</m:t></m:r>" for item in content)
    return f"<m:{tag}>{runs}</m:{tag}>"


def cell(content, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content if content.startswith('<') else paragraph(content)}</w:tc>"


def table(*rows):
    """Each row is a list of cells, row properties or plain texts."""
    content = ("".join(item if item.startswith(("<w:tc>", "<w:trPr>")) else cell(item) for item in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in content) + "</w:tbl>"


def field(code, result=""):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{mark}"/></w:r>' for mark in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{separate}{result}{end}"
