"""A copy of the memorial with a highlight and a comment at each finding, and a bookmark for each item."""

import io
import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pypdf import PageObject, PdfWriter
from pypdf.annotations import Highlight, MarkupAnnotation, Text
from pypdf.constants import AnnotationFlag
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    Fit,
    FloatObject,
    IndirectObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

from confere.checker.results import Finding
from confere.parser.document import Box
from confere.reports import describe
from confere.reports.model import Item, Listing, Review
from confere.reports.notation import readable
from confere.reports.own_copies import marked
from confere.reports.page_space import around, grown, user_corners
from confere.reports.pdf_joining import join
from confere.reports.pdf_locks import lock
from confere.reports.wording import Voice, printable, refusal

_COLOURS = {"error": (1.0, 0.6, 0.6), "warning": (1.0, 0.85, 0.3), "note": (0.65, 0.82, 1.0)}
_NOTE_SIZE = 20
_NOTES_DOWN_THE_MARGIN = 20
_ROOM_ABOVE = 60


def render(listing: Listing, say: Voice, password: str | None = None) -> bytes:
    """Several memorials follow one another in the one file. Dismissed items are left out."""
    reviews = [review for review in listing.reviews if review.report.format == "pdf"]
    if not reviews:
        raise refusal("no_pdf")
    # pypdf logs each flaw that it works around, which would reach the user as noise.
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        return _annotated(reviews, say, password)
    except Exception as problem:  # A file that PDFium read may still trip pypdf, with any exception.
        cause = f"{type(problem).__name__}: {problem}"
        raise refusal("annotation", path=", ".join(review.title for review in reviews), cause=cause) from problem


def _annotated(reviews: Sequence[Review], say: Voice, password: str | None) -> bytes:
    writer, starts, locked = join([Path(review.report.path) for review in reviews], password)
    for review, start in zip(reviews, starts, strict=True):
        title = printable(f"{say('label.title')}: {review.title}")
        folder = writer.add_outline_item(title, start, bold=True)
        _mark(writer, start, folder, review, say)
    writer.page_mode = "/UseOutlines"
    if locked and password:
        lock(writer, password)
    stream = io.BytesIO()
    writer.write(stream)
    return marked(stream.getvalue())


def _mark(writer: PdfWriter, start: int, folder: IndirectObject, review: Review, say: Voice) -> None:
    notes: Counter[int] = Counter()
    for item in review.items:
        if item.dismissed:
            continue
        for order, finding in enumerate(_as_shown(item)):
            index = start + (finding.place.page or 1) - 1
            page = writer.pages[index]
            box = finding.place.box
            if box:
                annotation = _highlight(writer, page, grown(box, 1, 1), _COLOURS[finding.severity])
            else:
                top = _NOTE_SIZE * (1 + 1.2 * (notes[index] % _NOTES_DOWN_THE_MARGIN))
                notes[index] += 1
                box = (8, top, 8 + _NOTE_SIZE, top + _NOTE_SIZE)
                annotation = Text(rect=around(_corners(page, box)), text="")
            _fill_in(annotation, item, finding, order, say)
            writer.add_annotation(page, annotation)
            if not order:
                x, y = _corners(page, (0, max(box[1] - _ROOM_ABOVE, 0), 0, 0))[0]
                title = describe.joined(_headline(item, finding, say), readable(finding.element))
                writer.add_outline_item(title, index, folder, fit=Fit.xyz(x, y))


def _as_shown(item: Item) -> list[Finding]:
    """In the reviewer's words and at the reviewer's grade."""
    grade = item.remarks.grade
    findings = (describe.as_worded(item), *item.findings[1:])
    return [replace(each, severity=grade or each.severity) for each in findings]


def _corners(page: PageObject, box: Box) -> list[tuple[float, float]]:
    return user_corners(box, around([page.cropbox.lower_left, page.cropbox.upper_right]), page.rotation)


def _numbers(numbers: Sequence[float]) -> ArrayObject:
    return ArrayObject(map(FloatObject, numbers))


def _highlight(writer: PdfWriter, page: PageObject, box: Box, colour: Sequence[float]) -> MarkupAnnotation:
    """Viewers expect the corners in reading order, as Acrobat writes them, not anticlockwise as the standard says."""
    corners = _corners(page, box)
    mark = Highlight(rect=around(corners), quad_points=_numbers([value for corner in corners for value in corner]))
    # pypdf has no public way to add a stream, which a PDF holds only by reference.
    mark[NameObject("/AP")] = _dictionary(N=writer._add_object(_wash(colour)))
    return mark


def _wash(colour: Sequence[float]) -> DecodedStreamObject:
    """A unit square, which the viewer fits to the annotation. PDF 2.0 requires it; some viewers draw none without."""
    wash = DecodedStreamObject()
    wash.set_data(f"/Ink gs {' '.join(map(str, colour))} rg 0 0 1 1 re f".encode())
    resources = _dictionary(ExtGState=_dictionary(Ink=_dictionary(BM=NameObject("/Multiply"))))
    wash.update(
        _dictionary(
            Type=NameObject("/XObject"), Subtype=NameObject("/Form"), BBox=_numbers((0, 0, 1, 1)), Resources=resources
        )
    )
    return wash


def _dictionary(**entries: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _fill_in(annotation: DictionaryObject, item: Item, finding: Finding, order: int, say: Voice) -> None:
    texts = {
        "/T": "confere",
        "/NM": f"confere-{item.number}-{order}-{finding.id}",
        "/Subj": f"{say('column.number')} {item.number}",
        "/Contents": _comment(item, finding, order >= len(item.occurrences), say),
    }
    annotation.update({NameObject(key): TextStringObject(text) for key, text in texts.items()})
    annotation[NameObject("/C")] = _numbers(_COLOURS[finding.severity])
    annotation[NameObject("/F")] = NumberObject(AnnotationFlag.PRINT)


def _headline(item: Item, finding: Finding, say: Voice) -> str:
    return f"{item.number}. {say(f'severity.{finding.severity}').capitalize()}: {readable(say.words(finding.title))}"


def _comment(item: Item, finding: Finding, inherited: bool, say: Voice) -> str:
    lines = [
        _headline(item, finding, say),
        say("text.inherits", number=item.number) if inherited else describe.joined(*describe.tags(item, say)),
        readable(say.words(finding.message)),
        *(f"{say(f'label.{name}')}: {readable(text)}" for name, text in describe.explanation(finding, say).items()),
        *(f"{say('label.related')}: {describe.relation(related, say)}" for related in finding.related),
        *(f"{label}: {printable(text)}" for label, text in describe.remarks(item.remarks, item.change, say)),
    ]
    # In an annotation's text a carriage return ends a paragraph.
    return "\r".join(filter(None, lines))
