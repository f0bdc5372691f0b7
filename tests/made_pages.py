"""Pages set glyph by glyph, to copy the geometry of programs that the tests cannot run."""

from confere.parser.pdf.flow import blocks_of
from confere.parser.pdf.layout import lay_out
from confere.parser.pdf.page import Glyph, Page, Stroke


class MadePage:
    """Every character is half its size wide, so at size 10 a text ends 5 points further for each."""

    def __init__(self, number=1):
        self.page = Page(number, 595, 842)

    def text(self, x, y, string, size=10, bold=False, font="Serif"):
        for char in string:
            top, bottom = (y - 0.4 * size, y - 0.14 * size) if char in "=+−-·" else (y - 0.7 * size, y)
            if char != " ":
                self.page.glyphs.append(Glyph(char, x, top, x + size / 2, bottom, y, size, font, bold))
            x += size / 2
        return self

    def lines(self, x, y, *strings, pitch=12):
        for index, string in enumerate(strings):
            self.text(x, y + index * pitch, string)
        return self

    def row(self, y, xs, *cells):
        """Cell by cell; a line break wraps one."""
        for x, cell in zip(xs, cells, strict=True):
            self.lines(x, y, *cell.split("\n"))
        return self

    def tall(self, x, top, bottom, char):
        self.page.glyphs.append(Glyph(char, x, top, x + 5, bottom, bottom, 10))
        return self

    def stroke(self, x0, y0, x1, y1):
        self.page.strokes.append(Stroke(x0, y0, x1, y1, 0.5))
        return self

    def grid(self, xs, ys):
        for x in xs:
            self.stroke(x, ys[0], x, ys[-1])
        for y in ys:
            self.stroke(xs[0], y, xs[-1], y)
        return self


def blocks(*pages, outline=()):
    return blocks_of([lay_out(made.page) for made in pages], list(outline))


def contents(found):
    """A string for each block, or the rows of a table."""
    return [[[cell.string for cell in row] for row in block.rows] or block.text.string for block in found]


def read(*pages):
    return contents(blocks(*pages))
