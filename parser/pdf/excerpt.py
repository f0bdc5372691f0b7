"""Writes one page as a PDF of its own: deciphered, plainly built, and without what is damaged."""

import io
from collections.abc import Container, Mapping

from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
    NullObject,
    NumberObject,
    PdfObject,
    StreamObject,
)

from confere.parser.pdf.damage import Canvas
from confere.parser.pdf.font_damage import MAP, PROGRAMS, FontDamage
from confere.parser.pdf.objects import Objects
from confere.parser.pdf.stream_filters import stored_bytes

LOST_FONT = "LostFont"
"""Stands in for a font that cannot be read, so that its glyphs are still seen and can be marked."""

_STAND_IN = b"<< /Type /Font /Subtype /Type1 /BaseFont /%b /FirstChar 0 /LastChar 255 /Widths [%b] %b >>" % (
    LOST_FONT.encode(),
    b"300 " * 256,
    b"/Encoding << /Differences [0 %b] >>" % (b"/t " * 256),
)
_LEFT_OUT: dict[FontDamage, tuple[str, ...]] = {"none": (), "map": (MAP,), "shapes": PROGRAMS}
_NEVER_COPIED = ("/Parent", "/P", "/Metadata", "/Length")
_OTHER_RESOURCES = ("/ExtGState", "/ColorSpace", "/Properties")
_A4 = [0.0, 0.0, 595.0, 842.0]

Box = list[float]


def excerpt(objects: Objects, page: Canvas, *, only_sound: bool = False) -> bytes:
    return _Writer(objects, only_sound).write(page)


def _numbers(objects: Objects, value: object, count: int) -> list[float] | None:
    listed = objects.get(value)
    items: list[object] = [objects.get(each) for each in listed] if isinstance(listed, ArrayObject) else []
    numbers = [float(each) for each in items if isinstance(each, int | float)]
    return numbers if len(numbers) == count else None


def _box(objects: Objects, value: object, within: Box | None = None) -> Box | None:
    """None for one that is malformed or has no area."""
    x0, y0, x1, y1 = _numbers(objects, value, 4) or [0, 0, 0, 0]
    box = [min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)]
    if within:
        box = [*map(max, box[:2], within[:2]), *map(min, box[2:], within[2:])]
    return box if box[2] - box[0] >= 1 and box[3] - box[1] >= 1 else None


def _array(numbers: list[float]) -> ArrayObject:
    return ArrayObject(map(FloatObject, numbers))


def _dictionary(entries: Mapping[str, PdfObject]) -> DictionaryObject:
    return DictionaryObject({NameObject(key): value for key, value in entries.items()})


def _stream(entries: Mapping[str, PdfObject], data: bytes) -> StreamObject:
    stream = StreamObject()
    stream.update(_dictionary(entries))
    stream.set_data(data)
    return stream


class _Writer:
    """pypdf's own would follow every reference of the page, and stop at the first that is broken."""

    def __init__(self, objects: Objects, only_sound: bool) -> None:
        self._objects, self._only_sound = objects, only_sound
        self._bodies = [b"<< /Type /Catalog /Pages 2 0 R >>", b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>", b""]
        self._copies: dict[int, IndirectObject] = {}
        self._forms: dict[int, IndirectObject] = {}

    def write(self, page: Canvas) -> bytes:
        media = _box(self._objects, page.entries.get("/MediaBox")) or _A4
        turn = self._objects.get(page.entries.get("/Rotate"))
        entries = {
            "/Type": NameObject("/Page"),
            "/Parent": IndirectObject(2, 0, None),
            "/MediaBox": _array(_box(self._objects, page.entries.get("/CropBox"), media) or media),
            "/Rotate": NumberObject(int(turn / 90) % 4 * 90 if isinstance(turn, int | float) else 0),
            "/Resources": self._resources(page),
            "/Contents": self._add(_stream({}, self._data(page))),
        }
        self._bodies[2] = _written(_dictionary(entries))
        file, table = bytearray(b"%PDF-1.7\n"), bytearray(b"0000000000 65535 f \n")
        for number, body in enumerate(self._bodies, 1):
            table += b"%010d 00000 n \n" % len(file)
            file += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        size = len(self._bodies) + 1
        trailer = b"trailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (size, len(file))
        return b"%bxref\n0 %d\n%b%b" % (bytes(file), size, bytes(table), trailer)

    def _data(self, canvas: Canvas) -> bytes:
        return (canvas.content.sound if self._only_sound else canvas.content.legible) + b"\n"

    def _add(self, value: PdfObject | bytes) -> IndirectObject:
        self._bodies.append(value if isinstance(value, bytes) else _written(value))
        return IndirectObject(len(self._bodies), 0, None)

    def _resources(self, canvas: Canvas) -> DictionaryObject:
        fonts = {
            name: self._add(_STAND_IN if damage == "all" else self._copy(self._objects.get(font), _LEFT_OUT[damage]))
            for name, (font, damage) in canvas.fonts.items()
        }
        drawn = {name: self._copy(picture) for name, picture in canvas.pictures.items()}
        drawn |= {name: self._form(form) for name, form in canvas.forms.items()}
        others = {kind: self._copy(canvas.resources.get(kind)) for kind in _OTHER_RESOURCES if kind in canvas.resources}
        return _dictionary({"/Font": _dictionary(fonts), "/XObject": _dictionary(drawn), **others})

    def _form(self, form: Canvas) -> IndirectObject:
        if id(form) not in self._forms:
            entries: dict[str, PdfObject] = {
                "/Subtype": NameObject("/Form"),
                "/BBox": _array(_box(self._objects, form.entries.get("/BBox")) or [-1e4, -1e4, 1e4, 1e4]),
                "/Matrix": _array(_numbers(self._objects, form.entries.get("/Matrix"), 6) or [1, 0, 0, 1, 0, 0]),
                "/Resources": self._resources(form),
            }
            self._forms[id(form)] = self._add(_stream(entries, self._data(form)))
        return self._forms[id(form)]

    def _copy(self, value: object, without: Container[str] = ()) -> PdfObject:
        if isinstance(value, IndirectObject):
            if value.idnum not in self._copies:
                copy = self._copies[value.idnum] = self._add(b"null")
                self._bodies[copy.idnum - 1] = _written(self._copy(self._objects.get(value), without))
            return self._copies[value.idnum]
        if isinstance(value, ArrayObject):
            return ArrayObject(self._copy(each, without) for each in value)
        if isinstance(value, DictionaryObject):
            keys = (key for key in value if key not in without and key not in _NEVER_COPIED)
            entries = {key: self._copy(value.get(key), without) for key in keys}
            return _stream(entries, stored_bytes(value)) if isinstance(value, StreamObject) else _dictionary(entries)
        return value if isinstance(value, PdfObject) else NullObject()


def _written(value: PdfObject) -> bytes:
    buffer = io.BytesIO()
    value.write_to_stream(buffer)
    return buffer.getvalue()
