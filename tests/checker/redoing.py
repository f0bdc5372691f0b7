"""Does what a reviewer does before signing: redoes each calculation that a finding shows."""

import math
import re
from itertools import pairwise

from pocket_calculator import KEYS, amount, has_symbols, has_units, size, typed

from confere.reports.notation import readable

MARKS = {"pt": ",", "en": "."}
_IN_A_MESSAGE = re.compile(r"(?:, mas|, but) (.*?\d.*?) (?:dá|comes to) (.+)\.$")
_CHANGE = r"(?:valor|corrected), {} (?:passa de|goes from) .+? (?:a|to) (-?\d[^;]*?)(?:;|\.$|\. )"
_LENT = re.compile(r"(?:Com isso|As a result), .*? (?:em vez de|instead of) (.+?)\.(?:$| )")


def shown(finding, language):
    """Each equation in the finding, as its members."""
    if finding.recomputation:
        yield readable(getattr(finding.recomputation, language)).split(" = ")
    found = _IN_A_MESSAGE.search(readable(getattr(finding.message, language)))
    if found and not has_symbols(found[1]):
        yield [found[1], *found[2].split(" = ")]


def fault(finding, members, language):
    """What is untrue in one equation; None if nothing is. Raises ValueError if it cannot be typed."""
    mark, results = MARKS[language], []
    while len(members) > 1 and (result := amount(members[-1], mark)):
        members, results = members[:-1], [result, *results]
    working = members[-1]
    value = typed(working, mark)
    if not results:
        return "no result"
    first = results[0]
    if not first.shows(value) and not (first.unit in KEYS and first.shows(value / KEYS[first.unit])):
        return f"the numbers give {value:g}"
    if has_units(working) and not first.shows(typed(working, mark, with_units=True) / size(first.unit)[0]):
        return "the operands' units give something else"
    for one, other in pairwise(results):
        (factor, *dimension), (other_factor, *other_dimension) = size(one.unit), size(other.unit)
        if dimension != other_dimension or not other.shows(one.value * factor / other_factor):
            return "the conversion is false"
    return _disagreement(finding, members, results[-1], language)


def _disagreement(finding, members, result, language):
    mark, expected = MARKS[language], finding.expected
    message = readable(getattr(finding.message, language))
    consequence = readable(getattr(finding.consequence, language)) if finding.consequence else ""
    if math.isclose(expected.value, result.value) and (expected.unit or "") == result.unit:
        digits = f"{expected.value:.{expected.decimals}f}".replace(".", mark)
        if digits in message or abs(expected.value) >= 1e15:
            return None
    # The finding is about an operand, which the recomputation must then show corrected.
    operands = [float(each.replace(mark, ".")) for each in re.findall(rf"\d+(?:[{mark}]\d+)?", members[-1])]
    scales = [10.0**power for power in range(-9, 10)] if has_units(members[-1]) else [1]
    reach = 0.5001 * 10**-expected.decimals
    if finding.kind in ("arithmetic", "total") or not any(
        abs(operand * scale - abs(expected.value)) <= reach for operand in operands for scale in scales
    ):
        return "the expected value or the message differs"
    for found in (re.search(_CHANGE.format(re.escape(members[0])), consequence), _LENT.search(message)):
        if found and (told := amount(found[1], mark)) and not math.isclose(told.value, result.value):
            return "the message or the consequence gives another result"
    return None
