"""The terminal report: errors and warnings in full, notes in a sentence each, then the counts."""

import textwrap

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from confere.checker.results import Excerpt, Report
from confere.reports import describe
from confere.reports.model import EARLIER, Item, Listing, Review, Row
from confere.reports.notation import readable, readable_around
from confere.reports.wording import Voice, printable

_COLOURS = {"error": "bold red", "warning": "bold yellow", "note": "cyan"}
_STATE_COLOURS = {"resolved": "green", "removed": "bold yellow", "unconfirmed": "bold yellow", "manual": "bold"}
_MARGIN = "     "
_WIDEST = 120


def show(listing: Listing, say: Voice, console: Console) -> None:
    page = _Page(say, max(min(console.width, _WIDEST), 40))
    for review in listing.reviews:
        page.review(review)
    page.rows(listing.kept)
    page.skipped(listing)
    page.summary(listing)
    for line in page.lines:
        console.print(line, soft_wrap=True)


class _Page:
    """Lines are built as `Text`, never as markup, so nothing in a document can style or steer the terminal."""

    def __init__(self, say: Voice, width: int) -> None:
        self.say = say
        self.width = width
        self.lines: list[Text] = []

    def add(self, text: str = "", style: str = "", lead: Text | None = None, indent: str = _MARGIN) -> None:
        """A paragraph that hangs from `lead`."""
        lead = Text(indent) if lead is None else lead
        room = max(self.width - len(lead), 20)
        wrapped = textwrap.wrap(printable(text), room, break_on_hyphens=False, break_long_words=False)
        for index, line in enumerate(wrapped):
            self.lines.append(Text.assemble(" " * len(lead) if index else lead, (line, style)))

    def blank(self) -> None:
        if self.lines and self.lines[-1]:
            self.lines.append(Text())

    def labelled(self, label: str, text: str) -> None:
        self.add(text, lead=Text(f"{_MARGIN}{label:<14} ", "dim"))

    def review(self, review: Review) -> None:
        report = review.report
        self.blank()
        self.add(report.path, "bold underline", indent="")
        self.add(
            describe.joined(describe.extent(report, self.say), describe.editions(report, self.say)), "dim", indent=""
        )
        for item in review.items:
            if item.severity != "note" and not item.dismissed:
                self.blank()
                self.item(item)
        self.blank()
        for item in review.items:
            if item.severity == "note" or item.dismissed:
                self.short_item(item)
        self.rows(review.carried)
        self.unread(report)

    def heading(self, item: Item) -> Text:
        style = "dim" if item.dismissed else _COLOURS[item.severity]
        return Text.assemble((f"{item.number:>3}. ", "bold"), (self.say(f"severity.{item.severity}"), style), " ")

    def item(self, item: Item) -> None:
        say, finding = self.say, describe.as_worded(item)
        self.add(f"{readable(say.words(finding.title))} [{finding.rule}]", "bold", self.heading(item))
        self.add(describe.joined(describe.whereabouts(finding, say), *describe.tags(item, say)), "cyan")
        self.excerpt(finding.excerpt, _COLOURS[item.severity], describe.correction(finding, say))
        self.add(readable(say.words(finding.message)))
        for name, text in describe.explanation(finding, say).items():
            self.labelled(say(f"label.{name}"), readable(text))
        for related in finding.related:
            note = describe.relation(related, say)
            self.labelled(say("label.related"), f"{note}: {self.window(related.excerpt)[0].plain}")
        for name, lines in describe.others(item, say).items():
            for index, line in enumerate(lines):
                self.labelled("" if index else say(f"label.{name}"), readable(line))
        self.remarks(item)

    def remarks(self, of: Item | Row) -> None:
        for label, text in describe.remarks(of.remarks, of.change, self.say):
            self.labelled(label, text)

    def window(self, excerpt: Excerpt, style: str = "") -> tuple[Text, int, int]:
        """As much of the passage as one line holds, and the column and width of the point at issue."""
        before, point, after = readable_around(*excerpt[:3])
        room = self.width - len(_MARGIN) - 2
        point = point if len(point) <= room - 2 else point[: room - 3] + "…"
        spare = room - len(point)
        keep = max(spare - min(len(after), spare // 3), 1)
        before = before if len(before) <= keep else "…" + before[len(before) - keep + 1 :]
        keep = max(spare - len(before), 1)
        after = after if len(after) <= keep else after[: keep - 1] + "…"
        return Text.assemble(before, (point, style), after), cell_len(before), cell_len(point)

    def excerpt(self, excerpt: Excerpt, style: str, remark: str) -> None:
        line, column, width = self.window(excerpt, style)
        gutter = (f"{_MARGIN}│ ", "dim")
        if line:
            self.lines.append(Text.assemble(gutter, line))
        pointer = f"{' ' * column}{'^' * width} {remark}"
        if len(_MARGIN) + 2 + len(pointer) > self.width and len(remark) < column:
            pointer = f"{remark:>{column - 1}} {'^' * width}"
        if pointer.strip():
            self.lines.append(Text.assemble(gutter, (pointer.rstrip(), style)))

    def short_item(self, item: Item) -> None:
        say = self.say
        where = say.where(finding.place for finding in item.occurrences)
        context = describe.joined(where, readable(item.lead.element), *describe.tags(item, say))
        message = readable(say.words(describe.as_worded(item).message))
        self.add(f"{message} ({context})" if context else message, lead=self.heading(item))
        self.remarks(item)

    def rows(self, rows: tuple[Row, ...]) -> None:
        self.blank()
        for row in rows:
            style = _STATE_COLOURS.get(row.state or "", "dim")
            lead = Text.assemble(
                (printable(f"{row.number:>3}. "), "bold"), (self.say(f"state.{row.state}"), style), " "
            )
            title = str(row.cells.get("description") or row.remarks.comment).partition("\n")[0]
            grade = self.say(f"severity.{row.severity}") if row.state == "manual" and row.severity else ""
            status = describe.status(row.remarks, self.say) if row.remarks.status != "open" or row.remarks.typed else ""
            self.add(describe.joined(title, str(row.cells.get("element") or ""), grade, status) or "–", lead=lead)
            if row.state not in EARLIER:
                self.remarks(row)

    def skipped(self, listing: Listing) -> None:
        self.blank()
        for each in listing.skipped:
            lead = Text(f"{self.say('label.unread')}: ", "yellow")
            self.add(describe.joined(each.path, describe.reason(each, self.say)), lead=lead)

    def unread(self, report: Report) -> None:
        say = self.say
        self.blank()
        lead = Text(f"{say('label.unread')}: ", "yellow")
        for reason, places in describe.gaps(report, say).items():
            self.add(describe.joined(say.where(places, most=None), reason), lead=lead)
        if places := [calculation.place for calculation in describe.unread(report)]:
            self.add(describe.joined(say.where(places, most=None), say.count("calculation", len(places))), lead=lead)
        if not report.calculations:
            self.add(say("text.no_calculations"), "yellow", indent="")

    def summary(self, listing: Listing) -> None:
        say = self.say
        self.blank()
        if len(listing.reviews) + len(listing.failures) > 1:
            self.add(say("label.summary"), "bold underline", indent="")
            for review in listing.reviews:
                counts = describe.item_counts(review.items, say), describe.calculation_counts([review.report], say)
                self.add(f"{review.report.path}: {describe.joined(*counts)}", indent="  ")
            for failure in listing.failures:
                self.add(f"{failure.path}: {say('text.not_audited')}", "red", indent="  ")
        if listing.reviews:
            if listing.criteria:
                self.add(f"{say('label.criteria')}: {', '.join(listing.criteria)}", "yellow", indent="")
            if listing.compared:
                self.add(f"{say('label.compared')}: {describe.state_counts(listing, say)}", indent="")
            self.add(describe.item_counts(listing.counted, say), "bold", indent="")
            self.add(describe.calculation_counts((review.report for review in listing.reviews), say), "bold", indent="")
