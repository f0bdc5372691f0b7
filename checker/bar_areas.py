"""Sets the area that some bars provide against a printed one: the area stated for them, or the area required."""

from confere.checker.callouts import Callout
from confere.checker.case import Case, Slip
from confere.checker.intervals import point
from confere.checker.precision import as_result, like, value_of
from confere.checker.results import Severity
from confere.checker.wording import say
from confere.parser.expressions import Number
from confere.parser.facts import Fact
from confere.parser.units import Dimension

_AREA = Dimension(length=2)
_SMALL_SHORTFALL = 0.05
_OTHER_BARS = 0.7
"""Bars that fall short by more than this are for something else."""


def is_area(number: Number) -> bool:
    return bool(number.unit and _AREA in (number.unit.dimension, number.unit.per_length))


def compare_stated(case: Case, callout: Callout, stated: Number) -> None:
    assert stated.unit and stated.span
    rounding = case.notation.numbers["bar_area_rounding"][0]
    areas = [area / stated.unit.factor for area in callout.areas(case, stated)]
    bars = callout.parts[0]
    if not areas or stated in case.fixed:
        return
    # An area may be given for one bar, one leg, or both faces.
    others = [
        bars.bar_area / stated.unit.factor,
        *(area * times for area in areas for times in (2, 0.5) if not bars.legs_stated),
    ]
    if any(point(area).widened(rounding).meets(as_result(stated)) for area in (*areas, *others)):
        case.record(stated.span, stated.value, "verified", callout.text)
        return
    right = min(areas, key=lambda area: abs(area - stated.value))
    expected = like(right, stated)
    message = say("rebar.area", bars=callout.text, stated=value_of(stated), expected=expected)
    slip = Slip("self.rebar", "rebar", "error", stated.span, message, callout.text, value_of(stated), expected)
    slip.fixes, slip.side = {stated: right}, "unsafe" if stated.value > right else "safe"
    case.report(slip)
    case.record(stated.span, stated.value, "discrepant", callout.text)


def provided_for(case: Case, callout: Callout, demand: Fact, stated: Number | None = None) -> float | None:
    """The area in the demand's unit; None where the two cannot be compared."""
    if not demand.unit:
        return None
    areas = [area / demand.unit.factor for area in callout.areas(case, _required(demand))]
    bars = callout.parts[0]
    kinds = case.memorial.vocabulary.kinds_of(callout.span.scope.owner.element_type)
    spread_only = not bars.count and not demand.unit.per_length and not bars.legs
    if not areas or (spread_only and {"beam", "column", "foundation"} & set(kinds)):
        return None
    provided = areas[0] if bars.count and not demand.unit.per_length else max(areas)
    # Where the author states the area, it shows whether both faces count.
    one_face = stated and stated.coherent / demand.unit.factor < 1.5 * provided
    header = callout.span.passage.setting
    both_faces = case.notation.says("doubled", f"{header} {callout.before} {callout.after}") and not one_face
    return provided * 2 if both_faces else provided


def _required(demand: Fact) -> Number:
    return Number(abs(demand.number.value), demand.number.step, demand.unit)


def shortfall(case: Case, provided: float, demand: Fact) -> float:
    """As a share of the demand; 0 within the rounding of bar areas."""
    number, fixed = _required(demand), case.fixed.get(demand.number)
    needed = min(number.value, abs(fixed.fixes[demand.number])) if fixed else number.value
    share = 1 - provided / (needed - number.step / 2) if needed > number.step else 0
    return share if share > case.notation.numbers["bar_area_rounding"][0] else 0


def report_short(case: Case, callout: Callout, provided: float, demand: Fact) -> bool:
    """Reports bars that fall short, and says whether they do."""
    share = shortfall(case, provided, demand)
    if not share:
        case.upheld.append(("self.rebar", callout.span))
    if not 0 < share <= _OTHER_BARS:
        return False
    number, bars = _required(demand), callout.parts[0]
    stated, required = like(provided, number), value_of(number)
    subject = (
        demand.quantity.symbol if demand.quantity and not demand.key else demand.subject.partition(" (")[0] or "As"
    )
    message = say("rebar.short", bars=callout.text, provided=stated, subject=subject, required=required)
    sure = share > _SMALL_SHORTFALL and (bars.legs_stated or not bars.legs) and demand.how != "prose"
    severity: Severity = "error" if sure else "warning"
    slip = Slip("self.rebar", "rebar", severity, callout.span, message, callout.text, stated, required)
    slip.side, slip.related = "unsafe", [(demand.span, say("related.value_of", subject=subject))]
    slip.flips_verdict = case.notation.says("passed", callout.span.passage.folded[callout.span.end :])
    case.report(slip)
    return True


def is_demand(fact: Fact, callout: Callout) -> bool:
    wanted = "Asw_ef" if callout.is_stirrup else "As_ef"
    return bool(fact.quantity and fact.quantity.met_by == wanted and fact.unit and fact.how != "used")


def is_provided(fact: Fact, callout: Callout) -> bool:
    wanted = "Asw_ef" if callout.is_stirrup else "As_ef"
    return fact.name == wanted and fact.how not in ("bars", "used") and is_area(fact.number)
