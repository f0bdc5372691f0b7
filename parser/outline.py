"""Builds the tree of scopes from headings, numbered lines, and short lines that name an element or a check."""

import re

from confere.parser.document import Block
from confere.parser.passages import Scope, ScopeKind
from confere.parser.phrases import fold
from confere.parser.vocabulary import Vocabulary

_NUMBERED = re.compile(r"\[?(\d{1,2}(?:\.\d{1,2})*)(?:\.?\]?\s*[-–—)]\s*|\.?\]?\s+|\.)(?=[^\W\d_])")
_ROMAN = re.compile(r"([IVX]{1,5})(?:\s?[-–—]|[.)])\s+")
_ROMAN_NUMERALS = [
    tens + units for tens in ("", "X", "XX") for units in ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
]
_ORNAMENT = re.compile(r"^[-=*#~_>]{2,}\s*|\s*[-=*#~_<]{2,}$")
_DESCRIBED = re.compile(r"[^\W\d_]+(?: [^\W\d_]+){0,2} [A-Z]{1,4}\d{1,3}[a-zA-Z]?(?=, [^\W\d_]{2,} )")
_DATA = re.compile(r" [-–—] |, ")
_LETTERED = re.compile(r"(?:[a-zA-Z]|[IVX]{1,4})[).]\s+")
_CONTENTS_LINE = re.compile(r"(?:\.\s?){4,}\s*\d+\s*$|(?:\t|  )\d+\s*$")
_BRACKETS = re.compile(r"\([^()]*\)")
_TAG = re.compile(r"(?<![\w-])([A-Za-z]{1,4})[-_.]?\{?(\d{1,3}[a-zA-Z]?)\}?(?!\w|[.,]\d)")
_NAMED_NUMBER = re.compile(r"\s+(?:n[º°o.]\s?)?0*(\d{1,3}[a-z]?)(?![\w,.])")
_WORD = re.compile(r"[^\W\d_]{3,}")
_LONGEST_TITLE = 120
_MOST_WORDS = 9
_SHORTEST_CONTENTS = 5
# Lines that are headings by their look alone rank below any real heading, an element above its checks.
_RANKS = {"element": 50, "check": 60, "section": 70}


class Outline:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.root = Scope("document")
        self.scopes = [self.root]
        self._vocabulary = vocabulary
        self._tags = {tag.lower(): each.name for each in vocabulary.elements.values() for tag in each.tags}
        self._open: list[tuple[int, Scope]] = [(0, self.root)]
        self._chapter = 0
        self._roman_chapter = 0
        self._calculating = False
        self._headed = False

    @property
    def current(self) -> Scope:
        return self._open[-1][1]

    def enter(self, block: Block) -> bool:
        """Open a scope if the block is a heading of any sort, and say whether it was."""
        if block.loss:
            self._go_adrift(block)
            return False
        text = _ORNAMENT.sub("", block.text.string.strip())
        plain = _BRACKETS.sub("", text)
        self._calculating |= "=" in plain
        if block.kind != "heading" and (named := self._name_before_its_data(text)):
            text = plain = named
        if _CONTENTS_LINE.search(text[-40:]) or not (block.kind == "heading" or self._looks_like_title(text, plain)):
            return False
        numbered = _NUMBERED.match(text)
        number = numbered[1] if numbered and self._is_section_number(numbered[1], text, block) else ""
        prefix = numbered or _ROMAN.match(text) or _LETTERED.match(text)
        title = text[prefix.end() if prefix else 0 :].strip(" :")
        if not number and block.kind != "heading" and not self._is_informal_title(title, block):
            return False
        rank = block.level if block.kind == "heading" and block.level else number.count(".") + 1 if number else 0
        if not rank and self._opens_roman_chapter(text):
            rank = 1
        if number:
            self._chapter = int(number.partition(".")[0])
        self._open_scope(title, number, rank, block)
        return True

    def row(self, title: str, parent: Scope, hint: str = "") -> Scope:
        """The scope of a table's row. `hint` is what its header or caption calls the rows."""
        element_type, tags, _ = self._element(title)
        element_type = element_type or self._element(hint)[0] or (parent.element_type if parent.kind == "row" else "")
        # A summary of all the beams follows the last of them, but is no part of it.
        owner = parent.owner
        if (
            tags
            and owner.kind == "element"
            and owner.tags
            and owner.element_type == element_type
            and tags != owner.tags
        ):
            parent = owner.parent or parent
        return Scope("row", title, parent, "", element_type, tags, context=f"{parent.context} | {fold(title)}")

    def _go_adrift(self, block: Block) -> None:
        """Leave the element in hand for a nameless one, which lasts until a heading tells where the text is."""
        ranks = (rank for rank, scope in self._open if scope.kind == "element" and not self._holds_elements(scope))
        rank = next(ranks, max(self._open[-1][0], 1))
        self._close(rank)
        parent = self.current
        scope = Scope("element", "", parent, context=parent.context, place=block.text.place(), adrift=True)
        self._open.append((rank, scope))
        self.scopes.append(scope)

    def _looks_like_title(self, text: str, plain: str) -> bool:
        if len(text) > _LONGEST_TITLE or re.search(r"[=<>≤≥+]|[,;]$|:\s*\d", plain):
            return False
        first = _WORD.search(text)
        named = first and not self._vocabulary.notation.says("caption", fold(first[0]))
        return bool(named or (not first and _TAG.search(text) and len(text) < 20))

    def _name_before_its_data(self, text: str) -> str:
        """The title in `2) VIGA V1 – biapoiada – L = 5,20 m`: numbered, and in capitals or with the element's tag."""
        prefix = _NUMBERED.match(text) or _ROMAN.match(text)
        head = _DATA.split(text[prefix.end() :], maxsplit=1)[0] if prefix and "=" in text else ""
        if not prefix or not head or "=" in head or len(text) > _LONGEST_TITLE:
            return ""
        _, tags, leading = self._element(head)
        return prefix[0] + head if leading and (head.isupper() or (tags and head[0].isupper())) else ""

    def _is_informal_title(self, title: str, block: Block) -> bool:
        """A few words, or an element's name with a description, as in `Laje L1, vão de 4,00 m`."""
        plain = _BRACKETS.sub("", title).strip()
        described = block.kind != "item" and not plain.endswith(".") and _DESCRIBED.match(plain)
        if described and len(plain.split()) <= _MOST_WORDS:
            _, tags, leading = self._element(described[0])
            return bool(tags) and leading
        return _is_short_title(plain)

    def _opens_roman_chapter(self, text: str) -> bool:
        """Only the next in a sequence that began outside any numbered section; other Roman numerals mark lists."""
        found = _ROMAN.match(text)
        if not found or found[1] not in _ROMAN_NUMERALS[self._roman_chapter + 1 : self._roman_chapter + 3]:
            return False
        if not self._roman_chapter and any(scope.number for scope in self.current.lineage()):
            return False
        self._roman_chapter = _ROMAN_NUMERALS.index(found[1])
        return True

    def _is_section_number(self, number: str, text: str, block: Block) -> bool:
        title = text.lstrip("[")[len(number) :].lstrip("].-–—) ")
        if block.kind == "heading" or ("." in number and title[:1].isupper()):
            return True
        advances = int(number.partition(".")[0]) > self._chapter or not self._calculating or title.isupper()
        return advances and title[:1].isupper() and not text.endswith(".") and (block.kind != "item" or title.isupper())

    def _open_scope(self, title: str, number: str, rank: int, block: Block) -> None:
        folded = fold(title)
        checks = frozenset(check.name for _, check in self._vocabulary.check_names.find(folded))
        element_type, tags, leading = self._element(title)
        if rank:
            self._drop_cover()
            self._close(rank)
        is_new = element_type and self._is_new_element(element_type, tags, leading, folded, ranked=bool(rank))
        kind: ScopeKind = "element" if is_new else "check" if checks else "section"
        if not rank:
            rank = _RANKS[kind]
            self._close(rank)
        while is_new and self.current.owner.adrift:
            self._open.pop()
        parent = self.current
        if is_new and rank == _RANKS[kind] and self._is_sibling(parent, element_type):
            parent = parent.parent or parent
        elif rank == _RANKS["check"] and self._vocabulary.notation.says("whole_structure", folded):
            parent = self._out_to_structure(parent)
        context = f"{parent.context} | {folded}"
        if is_new and not parent.owner.tags and element_type in self._vocabulary.kinds_of(parent.owner.element_type):
            element_type = parent.owner.element_type  # Under `Lajes nervuradas`, L1 is a ribbed slab.
        scope = Scope(kind, title, parent, number, element_type if is_new else "", tags if is_new else frozenset())
        scope.checks, scope.context, scope.place = checks, context, block.text.place()
        scope.informal = rank >= _RANKS["element"]
        self._open.append((rank, scope))
        self.scopes.append(scope)

    def _drop_cover(self) -> None:
        """A structure named above the first real heading is the document's title: what it states holds throughout."""
        if not self._headed:
            for scope in filter(self._holds_elements, self.scopes):
                scope.kind, scope.element_type, scope.tags = "section", "", frozenset()
        self._headed = True

    def _close(self, rank: int) -> None:
        while self._open[-1][0] >= rank:
            self._open.pop()

    def _is_new_element(
        self, element_type: str, tags: frozenset[str], leading: bool, folded: str, ranked: bool
    ) -> bool:
        """Under `Laje de topo`, `Deformação da laje` is still that slab, and `Laje de fundo` is another."""
        owner = self.current.owner
        if not (leading or ranked or tags) and self._vocabulary.notation.says("load", folded):
            return False
        if tags:
            return not tags <= owner.tags
        if owner.kind != "element":
            return leading or ranked or len(folded.split()) <= 5
        if element_type in self._vocabulary.kinds_of(owner.element_type):
            return leading and not owner.tags and _BRACKETS.sub("", folded).strip() not in fold(owner.title)
        return leading or (not owner.tags and (ranked or self._holds_elements(owner)))

    def _holds_elements(self, scope: Scope) -> bool:
        return "structure" in self._vocabulary.kinds_of(scope.element_type)

    def _out_to_structure(self, parent: Scope) -> Scope:
        """A tank's flotation is checked after its last slab, but is no part of that slab."""
        owner = parent.owner
        on_soil = {"foundation", "retaining_wall"} & set(self._vocabulary.kinds_of(owner.element_type))
        if on_soil and (owner.tags or not owner.informal):
            return parent
        return next((scope for scope in parent.lineage() if self._holds_elements(scope.owner)), parent)

    def _is_sibling(self, parent: Scope, element_type: str) -> bool:
        """An element that follows another under one heading is not part of it."""
        if parent.kind != "element" or self._holds_elements(parent):
            return False
        in_its_group = not parent.informal and element_type in self._vocabulary.kinds_of(parent.element_type)
        return bool(parent.tags) or not (element_type == parent.element_type or in_its_group)

    def _element(self, title: str) -> tuple[str, frozenset[str], bool]:
        """The type that a title names, its tags, and whether the title begins with it."""
        folded = fold(title)
        named = min(
            self._vocabulary.element_names.find(folded),
            key=lambda found: (found[0].start(), -found[0].end()),
            default=None,
        )
        tagged = [found for found in _TAG.finditer(title) if found[1].lower() in self._tags and found[1][0].isupper()]
        tags = {f"{found[1]}{found[2].lstrip('0')}".upper() for found in tagged}
        if named:
            if not tags and (number := _NAMED_NUMBER.match(folded, named[0].end())):
                tags = {f"{(named[1].tags or (named[1].name,))[0]}{number[1]}".upper()}
            return named[1].name, frozenset(tags), named[0].start() == 0
        if tagged and (tagged[0].start() == 0 or tagged[0][1].upper() != "S"):
            return self._tags[tagged[0][1].lower()], frozenset(tags), tagged[0].start() == 0
        return "", frozenset(), False


def is_contents(table: Block) -> bool:
    """A table of numbered titles and rising page numbers."""
    pages = [row[-1].string.strip() for row in table.rows]
    titles = sum(bool(_NUMBERED.match(row[0].string)) for row in table.rows if len(row) == 2)
    if len(pages) < _SHORTEST_CONTENTS or titles < 0.7 * len(pages):
        return False
    numbers = [int(page) for page in pages if page.isdecimal() and len(page) < 5]
    return len(numbers) > 0.7 * len(pages) and numbers == sorted(numbers)


def _is_short_title(title: str) -> bool:
    words = title.split()
    sentence = title.rstrip().endswith(".") or re.search(r"\d,\d|[:,] \w", title)
    return 0 < len(words) <= _MOST_WORDS and title[0].isupper() and not sentence
