"""Finds the values that a rule needs at one place of a memorial."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from heapq import nsmallest
from itertools import product

from confere.checker.case import Case
from confere.checker.intervals import Interval, point
from confere.checker.nearby import describing, in_caption, in_the_preamble, of_the_building, varies_by_row
from confere.checker.precision import coherent
from confere.checker.resolving import distinct
from confere.checker.rule_conditions import holds
from confere.checker.rule_factors import printed_factor
from confere.checker.rule_values import Known, World, as_printed, is_among, known_from, value_in
from confere.parser.expressions import Expression, Number, Symbol, numbers
from confere.parser.facts import Fact, Reach, used_name
from confere.parser.vocabulary import Quantity
from confere.rules.model import EDITION, ELEMENT, Clause, Nearness

_DEEPEST = 3
_MOST_WORLDS = 64
_MOST_OPTIONS = 6


@dataclass
class Surroundings:
    """What is in force around one fact, the anchor."""

    case: Case
    anchor: Fact
    overrides: Mapping[str, list[Known]] = field(default_factory=dict)
    _stated: dict[str, tuple[list[Fact], Reach]] = field(default_factory=dict)
    afresh: str = ""
    """A supposed class: the properties that follow from it are derived again, whatever the memorial states."""
    _options: dict[str, list[Known]] = field(default_factory=dict)
    _deriving: set[str] = field(default_factory=set)

    @cached_property
    def operands(self) -> list[Number]:
        """The numbers of the substitution that the anchor results from or stands in."""
        substitution = self.anchor.equality.substitution if self.anchor.equality else None
        return numbers(substitution.expression) if substitution and substitution.expression else []

    def supposing(self, overrides: Mapping[str, list[Known]], afresh: str = "") -> "Surroundings":
        return Surroundings(self.case, self.anchor, {**self.overrides, **overrides}, self._stated, afresh)

    def worlds(self, clause: Clause) -> Iterator[tuple[World, bool | None]]:
        """Each choice of values for the clause's names, likeliest first, with whether its condition holds.
        There is none if the formula lacks a value; a name that only the condition needs is left out."""
        if (clause in self.case.idle and not self.overrides) or self.rules_out(clause):
            return
        choices: dict[str, list[Known]] = {}
        for name, needed in self.case.rulebook.needs(clause).items():
            if found := self._choices(name, clause):
                choices[name] = found
            elif needed:
                return
        for picks in _likeliest_picks(tuple(map(len, choices.values()))):
            world = {name: found[pick] for (name, found), pick in zip(choices.items(), picks, strict=True)}
            yield world, holds(clause.condition, world, self)

    def rules_out(self, clause: Clause) -> bool:
        """Whether its condition fails whatever the values."""
        return holds(clause.condition, {}, self) is False

    def expected(self, clause: Clause, world: World, *, exactly: bool = False) -> Interval | None:
        """What a `derive` gives, in coherent units."""
        value = self.value(clause.formula, world)
        unit = clause.left.unit if isinstance(clause.left, Symbol) else None
        return value and coherent(value, unit).widened(0 if exactly else clause.rule.tolerance)

    def nominal(self, clause: Clause, world: World) -> float | None:
        """What the clause's formula gives with the values as written, in coherent units."""
        value = self.value(clause.formula, as_printed(world))
        unit = clause.left.unit if isinstance(clause.left, Symbol) else None
        return value.middle * (unit.factor if unit else 1) if value else None

    def value(self, expression: Expression, world: World) -> Interval | None:
        return value_in(world, expression, self.case.rulebook, partial(printed_factor, self.case, self.anchor.equality))

    def options(self, name: str) -> list[Known]:
        if name in self.overrides:
            return self.overrides[name]
        if name not in self._options:
            if name in self._deriving:
                return []
            self._options[name] = self._printed_first(self._find(name))[:_MOST_OPTIONS]
        return self._options[name]

    def has(self, name: str, nearness: Nearness) -> bool:
        if nearness == "given" or name == ELEMENT:
            return bool(self.options(name))
        facts, reach = self.stated(name)
        if nearness == "stated":
            return bool(facts) and (reach <= Reach.ELEMENT or self._is_shared(name))
        at = self.anchor.span
        return any(
            fact.span.passage is at.passage or (at.scope.kind == "row" and fact.span.scope is at.scope)
            for fact in facts
        )

    def is_worked(self) -> bool:
        """Never while an input is being derived: the working that shows is the anchor's."""
        equality = self.anchor.equality
        return bool(equality and equality.working) and self.anchor.how != "used" and not self._deriving

    def stated(self, name: str) -> tuple[list[Fact], Reach]:
        if name not in self._stated:
            self._stated[name] = self._in_force(name)
        return self._stated[name]

    def _in_force(self, name: str) -> tuple[list[Fact], Reach]:
        attribute = self.case.memorial.vocabulary.attributes.get(name)
        if attribute and attribute.local:
            return describing(self.case.facts, name, self.anchor), Reach.LINE
        facts, reach = self.case.facts.in_force([name], self.anchor.span, self.anchor.name)
        if reach == Reach.TABLES and attribute and attribute.shared:
            return of_the_building(self.case.facts, name), Reach.DOCUMENT
        if reach == Reach.TABLES and not attribute and self._is_shared(name):
            return in_the_preamble(self.case.facts, name, self.anchor), Reach.DOCUMENT
        if reach == Reach.TABLES:
            return [], reach
        # A required area is not met by the provided one that its symbol sometimes stands for.
        facts = [fact for fact in in_caption(facts, self.anchor) or facts if fact.name == name]
        return [fact for fact in facts if fact.how != "prose"] or facts, reach

    def _is_shared(self, name: str) -> bool:
        vocabulary = self.case.memorial.vocabulary
        return (vocabulary.quantities.get(name) or vocabulary.attributes[name]).shared

    def _choices(self, name: str, clause: Clause) -> list[Known]:
        if name == EDITION and name not in self.overrides:
            return self._editions(clause)
        if name == self.anchor.name and name == clause.target and not self._deriving:
            return known_from(self.anchor)
        if name in self.overrides:
            return self.overrides[name]
        others = self._stand_ins(name) if clause.derives else self._further_on(name)
        return self._printed_first([*self.options(name), *others]) if others else self.options(name)

    def _stand_ins(self, name: str) -> list[Known]:
        """A formula that shows As may take the area provided."""
        names = [each for each in self.case.rulebook.stand_ins(name) if self.has(each, "stated")]
        return [known for each in names for known in self.options(each)]

    def _further_on(self, name: str) -> list[Known]:
        """Where a limit's input comes only after the value, any of the element's later ones may be meant."""
        at = self.anchor.span
        facts = self.stated(name)[0] if name in self.case.memorial.vocabulary.quantities else []
        if not facts or facts[0].span.passage.order <= at.passage.order or at.scope.kind == "row":
            return []
        later = [each for each in self.case.facts.within(name, at.scope.owner) if each.span.position > at.position]
        others = distinct([*facts, *(each for each in later if each.name == name)])[1:_MOST_OPTIONS]
        return [known for each in others for known in known_from(each)]

    def _printed_first(self, options: list[Known]) -> list[Known]:
        """Values that the anchor's substitution shows are the likeliest."""
        printed = self.operands if len(options) > 1 else []
        return sorted(options, key=lambda known: not is_among(known, printed)) if printed else options

    def _editions(self, clause: Clause) -> list[Known]:
        """With no sign of the edition, what is right by the current one or the one before passes."""
        edition = self.case.editions.get(clause.rule.standard) or self.case.editions.get("6118")
        standard = self.case.rulebook.standards.get(clause.rule.standard)
        if standard and edition and edition.basis == "latest":
            oldest = standard.main(standard.current - 1)
            return [Known(point(year)) for year in reversed(standard.main_editions) if year >= oldest]
        return [Known(point(edition.year))] if edition else []

    def _find(self, name: str) -> list[Known]:
        if name == ELEMENT:
            return [Known(word=word) for word in self._element_types()]
        quantity = self.case.memorial.vocabulary.quantities.get(name)
        if self.afresh and quantity and quantity.shared and self.afresh in self.case.rulebook.ancestry(name):
            return self._derive(name, self.case.rulebook.derivations(name))
        if settled := self._settled(name):
            return settled
        facts, reach = self.stated(name)
        distant = reach == Reach.DOCUMENT and not self._is_shared(name)
        # A lone letter such as h is reused too freely to carry from the general data into an element.
        letter = quantity is not None and len(quantity.symbol) == 1 and quantity.symbol.isascii()
        if distant and (len(distinct(facts)) > 1 or letter):
            facts = []
        if quantity and not quantity.shared and varies_by_row(self.case.facts, facts, self.anchor):
            facts = []
        found = [each for fact in distinct(facts) for each in known_from(fact, doubtful=distant)]
        found += [each for fact in facts[:1] for each in self._corrected(fact)]
        if not quantity or (found and reach < Reach.DOCUMENT):
            return found
        used = [fact for fact in self.case.facts.of(self.anchor.equality) if fact.how == "used" and fact.name == name]
        own = known_from(used[0]) if used else []
        if distant and own:
            return own
        assumed = self._derive(name, self.case.rulebook.assumptions(name)) if distant or not found else []
        derived = self._derive(name, self.case.rulebook.derivations(name))
        return (found or own) + derived + assumed or self._last_resort(quantity)

    def _settled(self, name: str) -> list[Known]:
        """Where h and H both spell a quantity, the anchor's own formula has shown which one it takes."""
        if self.anchor.how != "computed":
            return []
        used = [fact for fact in self.case.facts.of(self.anchor.equality) if fact.how == "used" and fact.name == name]
        sources = [self.case.sources.get(fact.number) for fact in used]
        nearest = self.stated(name)[0][:1] if used else []
        if not nearest or any(not each or each.name != name or each.key == nearest[0].key for each in sources):
            return []
        return [
            known
            for fact in distinct(list(filter(None, sources)))
            for known in (*known_from(fact), *self._corrected(fact))
        ]

    def _corrected(self, fact: Fact) -> list[Known]:
        """A value already found wrong may have been carried on as printed, or as it should be."""
        slip = self.case.fixed.get(fact.number)
        right = [slip.fixes[fact.number] * unit.factor for unit in fact.units[:1]] if slip else []
        return [Known(point(abs(value)).widened(0.005)) for value in right]

    def _last_resort(self, quantity: Quantity) -> list[Known]:
        """What another element established or some other substitution took, or else the default."""
        others = self.case.facts.named(quantity.name) if quantity.everywhere else ()
        facts = distinct([fact for fact in others if fact.how == "adopted"] or list(others))
        if 0 < len(facts) <= _MOST_OPTIONS:
            return [each for fact in facts for each in known_from(fact, doubtful=True)]
        used, reach = self.case.facts.in_force([used_name(quantity.name)], self.anchor.span)
        if used and (reach <= Reach.ELEMENT or (quantity.shared and reach == Reach.DOCUMENT)):
            return [each for fact in distinct(used) for each in known_from(fact, doubtful=True)]
        return [] if quantity.default is None else [Known(point(quantity.default))]

    def _element_types(self) -> list[str]:
        """The anchor's element, or outside any, those that its own line names."""
        vocabulary, passage = self.case.memorial.vocabulary, self.anchor.span.passage
        owner = next((scope for scope in passage.scope.lineage() if scope.element_type), None)
        if owner and "structure" not in vocabulary.kinds_of(owner.element_type):
            return [owner.element_type]
        label = self.anchor.equality.label if self.anchor.equality else ""
        start = passage.text.string.rfind(label, 0, self.anchor.span.start) if label else 0
        for words in (passage.folded[max(start, 0) : self.anchor.span.start], f"{passage.setting} | {passage.folded}"):
            if named := list(dict.fromkeys(each.name for _, each in vocabulary.element_names.find(words))):
                return named
        return [owner.element_type] if owner else []

    def _derive(self, name: str, clauses: list[Clause]) -> list[Known]:
        if not clauses or len(self._deriving) >= _DEEPEST or name == self.anchor.name:
            return []
        self._deriving.add(name)
        found: dict[Interval, Known] = {}
        for clause in clauses:
            for world, applies in self.worlds(clause) if governs(self.case, clause) else ():
                if applies and (value := self.expected(clause, world)):
                    facts = tuple(fact for each in world.values() for fact in each.facts)
                    doubtful = clause.rule.unconfirmed or any(each.doubtful for each in world.values())
                    found.setdefault(
                        value, Known(value.widened(0.002), "", facts, doubtful, self.nominal(clause, world))
                    )
        self._deriving.remove(name)
        return list(found.values())


def governs(case: Case, clause: Clause) -> bool:
    """Whether the rule speaks for the edition in force."""
    standard, edition = case.rulebook.standards.get(clause.rule.standard), case.editions.get(clause.rule.standard)
    return not standard or not edition or edition.year >= standard.covered_from


def idle_clauses(case: Case) -> frozenset[Clause]:
    """Most rules concern what a given memorial is not about; knowing which spares the search for their inputs."""
    rulebook, quantities = case.rulebook, case.memorial.vocabulary.quantities
    known = {name for name, quantity in quantities.items() if quantity.default is not None} | {EDITION, ELEMENT}
    for name in {fact.name for fact in case.facts.facts}:
        known |= {name, *(quantities[name].stands_for if name in quantities else ())}
    idle = {
        clause: {name for name, needed in rulebook.needs(clause).items() if needed}
        for rule in rulebook.rules.values()
        for clause in (*rule.clauses, *rule.assumptions)
    }
    while ready := [clause for clause, needs in idle.items() if needs <= known]:
        known |= {clause.target for clause in ready if clause.derives}
        for clause in ready:
            del idle[clause]
    return frozenset(idle)


@lru_cache(maxsize=4096)
def _likeliest_picks(counts: tuple[int, ...]) -> list[tuple[int, ...]]:
    """One index into each list of options. Where not all can be tried, those nearest the first options are."""
    picks: list[tuple[int, ...]] = [()]
    for count in counts:
        picks = nsmallest(_MOST_WORLDS, ((*pick, index) for pick, index in product(picks, range(count))), key=sum)
    return picks
