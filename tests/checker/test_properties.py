import math

from auditing import AUDITOR, raised, statuses
from hypothesis import given, settings
from hypothesis import strategies as st

from confere.checker.intervals import Impossible, Interval, evaluate
from confere.parser.expressions import Call, Number, Power, Product, Sum

SEEDED = settings(derandomize=True, deadline=None, max_examples=150, database=None)

leaves = st.builds(Number, st.integers(-5000, 5000).map(lambda whole: whole / 100), st.sampled_from([0, 0.01, 1]))


def _grown(parts):
    signed = st.lists(st.tuples(st.sampled_from([1, -1]), parts), min_size=2, max_size=3).map(tuple)
    return st.one_of(
        st.builds(Sum, signed),
        st.builds(Product, signed),
        st.builds(Power, parts, st.sampled_from([2, 3, -1, 0.5]).map(Number)),
        st.builds(Call, st.sampled_from(sorted(FUNCTIONS)), st.tuples(parts)),
    )


FUNCTIONS = {
    "sqrt": math.sqrt,
    "abs": abs,
    "ln": math.log,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "atan": lambda value: math.degrees(math.atan(value)),
}


def _true_value(node, lean):
    match node:
        case Number(value, step):
            return value + lean * step / 2
        case Sum(terms):
            return sum(sign * _true_value(term, lean) for sign, term in terms)
        case Product(factors):
            return math.prod(_true_value(factor, lean) ** power for power, factor in factors)
        case Power(base, exponent):
            return math.pow(_true_value(base, lean), exponent.value)
    return FUNCTIONS[node.function](_true_value(node.arguments[0], lean))


@SEEDED
@given(st.recursive(leaves, _grown, max_leaves=8), st.floats(-1, 1))
def test_an_interval_encloses_the_true_value(expression, lean):
    try:
        value = _true_value(expression, lean)
        interval = evaluate(expression, lambda leaf: Interval(leaf.value - leaf.step / 2, leaf.value + leaf.step / 2))
    except (Impossible, ValueError, ArithmeticError):
        return
    slack = 1e-7 * max(1, abs(value))
    assert interval.low - slack <= value <= interval.high + slack


@SEEDED
@given(
    load=st.integers(150, 9000),
    span=st.integers(150, 900),
    force=st.sampled_from([("kN", 1), ("tf", 0.1), ("kgf", 100)]),
    length=st.sampled_from([("m", 1), ("cm", 100)]),
    figures=st.integers(2, 6),
    truncated=st.booleans(),
    mark=st.sampled_from(",."),
    times=st.sampled_from(["·", " × ", " * ", " x "]),
)
def test_a_right_calculation_is_never_flagged(load, span, force, length, figures, truncated, mark, times):
    def printed(value, decimals):
        return f"{value:.{decimals}f}".replace(".", mark)

    p, metres = load / 100 * force[1], span / 100
    moment = p * metres**2 / 8 * length[1]
    decimals = max(figures - 1 - math.floor(math.log10(moment)), 0)
    shown = math.floor(moment * 10**decimals) / 10**decimals if truncated else moment
    p_text, l_text = printed(p, {1: 2, 0.1: 3, 100: 0}[force[1]]), printed(metres, 2)
    text = (
        f"p = {p_text} {force[0]}/m\nl = {l_text} m\n"
        f"M = p{times}l²/8 = {p_text}{times}{l_text}²/8 = {printed(shown, decimals)} {force[0]}·{length[0]}"
    )
    assert statuses(text) == ["verified"]
    assert raised(text) == []


PIECES = [
    *"=<>≥≤+-·*/^()[]{}√|;:,.%°²πφ\n\t ", " = ", " ou ", "0", "1", "10", "2,5", "1.234", "1e308", "9" * 30, "0,00",
    "fck", "fctm", "Md", "d", "h", "As", "x/d", "kN", "m", "cm²", "MPa", "tg", "min(", "log", "OK", "Total", "C30",
    "Ø10 c/ 15", "\n# Viga V1\n", "\\frac{", "$", "_{", "^{", "→", "adotado", "Tabela 1", "\n| a | b |\n",
]  # fmt: skip


@SEEDED
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=60).map("".join), st.text(max_size=200)))
def test_any_text_gives_a_report(text):
    report = AUDITOR.audit_text(f"Memorial\n{text}")
    assert all(finding.message.pt and finding.message.en for finding in report.findings)
