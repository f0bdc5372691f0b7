"""Finds names that contradict what they stand beside: those of another element, direction or table."""

import re
from collections import defaultdict
from itertools import pairwise

from confere.checker.case import Case, Slip
from confere.checker.precision import is_short, value_of
from confere.checker.wording import Part, say
from confere.parser.expressions import Symbol
from confere.parser.facts import Fact
from confere.parser.outline import Outline
from confere.parser.passages import Passage, Scope, Span, whole
from confere.parser.phrases import fold
from confere.parser.statements import Equality
from confere.parser.tables import Table

_LEGEND = re.compile(r"\s*(\S{1,12})\s(?:=|[-–:]|é)\s([^\W\d_]{3,}(?:\s[^\W\d_]+){2,})")
_PART_OF_STANDARD = re.compile(r"nbr\s?\d{4,5}-(\d{1,2})\b(?:(?!nbr)[^;]){0,160}?\bparte (\d{1,2})\b")
_TAG = re.compile(r"([A-Z]+)\d")
_OTHER_AXIS = {"x": "y", "y": "x"}
_LONGEST_CONCLUSION = 200


def check_labels(case: Case) -> None:
    outline = Outline(case.memorial.vocabulary)
    _check_symbols(case)
    _check_legends(case)
    _check_elements_named(case, outline)
    _check_quoted_values(case)
    _check_titles(case)
    for passage in case.memorial.passages:
        if "parte" in passage.folded and (found := _PART_OF_STANDARD.search(passage.folded)) and found[1] != found[2]:
            span = Span(passage, *found.span())
            slip = _note(case, span, "part", span.string[:12], None, number=found[1], part=found[2])
            slip.rule, slip.kind = "self.reference", "reference"


def _note(case: Case, span: Span, key: str, subject: str, other: Span | None, **parts: Part) -> Slip:
    place: dict[str, Part] = {"place": other.place} if other else {}
    message = say(f"label.{key}", subject=subject, **parts, **place)
    slip = Slip("self.label", "label", "note", span, message, subject)
    slip.related = [(other, say("reference.other"))] if other else []
    return case.report(slip)


def _check_symbols(case: Case) -> None:
    earlier: dict[tuple[str, Scope], Equality] = {}
    for equality in case.equalities():
        formula, name = equality.formula, equality.name
        if not formula or not name or formula is equality.members[0] or case.blamed.get(equality):
            continue
        twin = earlier.setdefault((name, equality.span.scope), equality)
        keys = [symbol.key for symbol in formula.symbols]
        if twin is not equality and twin.formula and _is_for_other_axis(name, keys, twin.formula.symbols):
            slip = _note(case, equality.span, "axis", equality.subject, twin.span, axis=_OTHER_AXIS[name[-1]])
            slip.stated = value_of(equality.results[0]) if equality.results else None


def _is_for_other_axis(name: str, keys: list[str], before: list[Symbol]) -> bool:
    """A second Mx, whose formula is the first one's with each x changed to y."""
    axis = name[-1]
    if axis not in _OTHER_AXIS or len(name) < 2 or name.lower().endswith("max"):
        return False
    first = [symbol.key for symbol in before]
    return keys != first and keys == [key[0] + key[1:].replace(axis, _OTHER_AXIS[axis]) for key in first]


def _check_legends(case: Case) -> None:
    """One symbol explained twice, in two lines running, as two different things."""
    for one, other in pairwise(case.memorial.passages):
        first, second = (_LEGEND.fullmatch(each.text.string.rstrip(" ;.")) for each in (one, other))
        if first and second and first[1] == second[1] and first[2] != second[2] and re.search(r"[_\d]", first[1]):
            _note(case, Span(other, *second.span(1)), "legend", second[1], whole(one))


def _check_elements_named(case: Case, outline: Outline) -> None:
    """A caption or a conclusion, in one element's section, that names only another element of its kind."""
    sections = {tag for scope in case.memorial.scopes for tag in scope.tags}
    for passage in case.memorial.passages if len(sections) > 1 else ():
        owner = passage.scope.owner
        if not owner.tags or passage.kind == "heading" or not _sums_up(case, passage):
            continue
        named = outline.row(passage.text.string, outline.root).tags
        kinds = {found[1] for tag in owner.tags if (found := _TAG.match(tag))}
        alike = sorted(tag for tag in named if (found := _TAG.match(tag)) and found[1] in kinds)
        enclosing = {tag for scope in owner.lineage() for tag in scope.tags}
        if len(alike) == 1 and alike[0] in sections - enclosing and not case.notation.says("likeness", passage.folded):
            _note(case, whole(passage), "element", alike[0], None, element=owner.title)


def _sums_up(case: Case, passage: Passage) -> bool:
    text, says = passage.folded.strip(), case.notation.says
    if len(text) > _LONGEST_CONCLUSION or "=" in text or not re.search(r"[a-z][-_.{ ]?\d", text):
        return False
    return says("caption", text.split()[0]) or says("conclusion", text[:20]) or says("passed", text)


def _check_quoted_values(case: Case) -> None:
    """`L1: 3,59 kN/m`, where a table gives that very number for L2 and not for L1."""
    rows: dict[float, list[Fact]] = defaultdict(list)
    tagged: set[str] = set()
    for fact in case.facts.facts:
        if fact.how == "tabulated" and len(fact.span.scope.tags) == 1 and not is_short(fact.number):
            rows[fact.number.value].append(fact)
            tagged |= fact.span.scope.tags
    for equality in case.equalities() if rows else ():
        tag, results = re.sub(r"[\W_]", "", equality.subject).upper(), equality.results
        if tag not in tagged or equality.working or not results:
            continue
        sources = [fact for fact in rows.get(results[0].value, ()) if fact.unit == results[0].unit]
        owners = {each for fact in sources for each in fact.span.scope.tags}
        if len(owners) == 1 and tag not in owners and min(owners).rstrip("0123456789") == tag.rstrip("0123456789"):
            stated = value_of(results[0])
            slip = _note(
                case, equality.span, "quoted", equality.subject, sources[-1].span, stated=stated, owner=min(owners)
            )
            slip.stated = stated


def _check_titles(case: Case) -> None:
    """A title row copied with its table from one whose caption it matched, under a caption that it does not."""
    captions = {passage.order + 1: passage for passage in case.memorial.passages}
    first: dict[str, tuple[Table, Passage]] = {}
    for table in case.memorial.tables:
        caption = captions.get(table.order)
        if not table.titles or not caption or not case.notation.says("caption", caption.folded[:10]):
            continue
        title = table.titles[0]
        original, its_caption = first.setdefault(title.passage.folded, (table, caption))
        words = [set(re.findall(r"\w{3,}", fold(each.text.string))) for each in (title.passage, its_caption, caption)]
        same_columns = [each.title for each in original.columns] == [each.title for each in table.columns]
        if same_columns and (words[0] & words[1]) - words[2] and words[0] & words[2] and len(words[2] - words[1]) > 0:
            _note(case, title.span, "title", title.text, original.titles[0].span, caption=caption.text.string.strip())
