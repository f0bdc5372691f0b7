"""The HTML report: one file that needs no network. The layout is in templates/."""

import base64
import hashlib
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from confere.reports import describe
from confere.reports.filters import Filters
from confere.reports.model import SEVERITIES, Listing, Review
from confere.reports.notation import as_html, readable
from confere.reports.page_map import PageMap
from confere.reports.pictures import Picture, Subject, subject_of, take_pictures
from confere.reports.wording import Voice, printable

_TEMPLATES = Path(__file__).with_name("templates")
_MOST_PICTURES = 600
"""For each document; about 8 MB. The items past it show their passages as text."""


def render(listing: Listing, say: Voice, password: str | None = None) -> bytes:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters.update(readable=readable, maths=_maths)
    environment.globals.update(
        say=say,
        describe=describe,
        severities=SEVERITIES,
        filters=Filters(listing),
        map_of=PageMap,
        subject_of=subject_of,
        pictures_of=partial(_pictures, password=password),
    )
    style, script = _source("report.css"), _source("search.js") + _source("report.js")
    page = environment.get_template("report.html").render(
        listing=listing,
        style=Markup(style),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode("utf-8")


def _source(name: str) -> str:
    return (_TEMPLATES / name).read_text(encoding="utf-8")


def _shown(value: object) -> object:
    """Applied to whatever a template prints, before it is escaped."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\n".join(map(printable, value.split("\n")))
    return "" if value is None else value


def _maths(text: str, start: int = 0, end: int = 0) -> Markup:
    return Markup(as_html(text, start, end))


def _pictures(review: Review, password: str | None) -> dict[Subject, Picture]:
    if review.report.format != "pdf":
        return {}
    return take_pictures(review.report.path, password, islice(filter(None, _subjects(review)), _MOST_PICTURES))


def _subjects(review: Review) -> Iterator[Subject | None]:
    for item in review.items:
        # What is missing has no passage to show.
        if item.lead.kind != "omission":
            yield subject_of(item.lead.place, item.lead.excerpt)
            yield from (subject_of(related.place, related.excerpt) for related in item.lead.related)
