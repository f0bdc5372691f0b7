"""Short memorials with one or two slips each, in many shapes, units and house styles."""

import math
import re

from pocket_calculator import size, typed

FORCES, LENGTHS = ("kN", "kN", "tf", "kgf"), ("m", "cm", "mm")
UNITS_OF = {
    "force": FORCES, "length": LENGTHS, "area": ("cm²", "m²", "mm²"), "moment": ("kN·m", "kN·cm", "tf·m", "kgf·m"),
    "stress": ("MPa", "kN/cm²", "kPa", "kgf/cm²"), "line": ("kN/m", "kN/cm", "tf/m"), "weight": ("kN/m³", "tf/m³"),
    "inertia": ("cm⁴", "m⁴"), "steel": ("cm²/m", "cm²/cm"), "share": ("%", "‰", ""), "angle": ("°",), "pure": ("",),
}  # fmt: skip
# Each symbol's kind, and its range in kN and m.
SYMBOLS = {
    "p": ("line", 5, 60), "L": ("length", 2, 9), "h": ("length", 0.4, 0.9), "bw": ("length", 0.14, 0.4),
    "d": ("length", 0.3, 0.39), "c": ("length", 0.02, 0.05), "Nk": ("force", 90, 2500), "Vk": ("force", 20, 80),
    "Md": ("moment", 20, 70), "M1": ("moment", -60, -10), "fck": ("stress", 25e3, 45e3), "fcd": ("stress", 17e3, 30e3),
    "fyd": ("stress", 43e4, 44e4), "Ecs": ("stress", 2e7, 3e7), "Ic": ("inertia", 1e-3, 9e-3), "γ": ("weight", 16, 25),
    "As": ("area", 2e-4, 2e-3), "ρ": ("share", 0.0015, 0.009), "φ": ("angle", 22, 38), "k": ("pure", 1.1, 2.9),
}  # fmt: skip
FORMULAS = (
    ("Mk", "moment", "p·L²/8"), ("Mk", "moment", "p·L²/8 + Vk·L/4"), ("Rk", "force", "p·L/2 − M1/L"),
    ("Mb", "moment", "M1 − Vk·h"), ("Mc", "moment", "-p·L²/12"), ("Nd", "force", "1,4·(Nk + Vk)"),
    ("Ac", "area", "bw·h"), ("dl", "length", "h − c − (d − c)/2"), ("σ", "stress", "Nk/(bw·h)"),
    ("σ", "stress", "Nk/(bw·h) + 6·Md/(bw·h²)"), ("g", "line", "γ·bw·h"), ("Ae", "area", "Md/(0,9·d·fyd)"),
    ("VRd2", "force", "0,27·0,88·fcd·bw·d"), ("Asw", "steel", "Vk/(0,9·d·fyd)"), ("Amin", "area", "ρ·bw·h"),
    ("τ", "share", "As/(bw·d)"), ("a", "length", "5·p·L⁴/(384·Ecs·Ic)"), ("Iy", "inertia", "bw·h³/12"),
    ("x", "length", "1,25·d·(1 − √(1 − Md/(0,425·bw·d²·fcd)))"), ("Ka", "pure", "(1 − sen(φ))/(1 + sen(φ))"),
    ("Kp", "pure", "tg(45 + φ/2)²"), ("H", "force", "Nk·tg(φ)"), ("θ", "angle", "arctg(d/h)"),
    ("Ap", "area", "π·h²/4"), ("s", "length", "min(0,6·d; bw)"), ("e", "length", "√(h² + bw²)"),
    ("η", "pure", "k^(2/3)·(k − 1)^(-2)"), ("η", "pure", "1 + ln(k)/k/2"), ("Mr", "moment", "√(M1² + Md²)"),
    ("q", "line", "Vk/L·k"), ("n", "force", "Nk·ρ + Vk"), ("Z", "force", "Nk/k − Vk·k"),
)  # fmt: skip
_SYMBOL = re.compile(rf"(?<![^\W\d²³⁴])({'|'.join(sorted(SYMBOLS, key=len, reverse=True))})(?![^\W²³⁴])")


def memorials(chance, count):
    makers = (calculation,) * 7 + (listed_total, table_total, formula_table, bar_schedule, running_chain)
    for index in range(count):
        text = makers[index % len(makers)](chance)
        text = text.replace(" · ", chance.choice((" · ", " × ", " * ")))
        yield "# Viga V1\n\n" + (re.sub(r"(?<=\d),(?=\d)", ".", text) if chance.random() < 0.15 else text)


def printed(value, figures=3):
    decimals = max(figures - 1 - math.floor(math.log10(abs(value))), 0) if value else 0
    return f"{value:.{decimals}f}".replace(".", ",")


def spoilt(chance, value):
    return value * chance.choice((0.03, 0.11, 0.5, 0.8, 0.93, 1.04, 1.15, 1.3, 2.2, 7, 12, 130))


def _number(text):
    return float(text.replace(",", "."))


def calculation(chance):
    name, kind, formula = chance.choice(FORMULAS)
    used = list(dict.fromkeys(_SYMBOL.findall(formula)))
    units = {symbol: chance.choice(UNITS_OF[SYMBOLS[symbol][0]]) for symbol in used}
    given = {symbol: printed(chance.uniform(*SYMBOLS[symbol][1:]) / size(units[symbol])[0]) for symbol in used}
    style = chance.choice(("with units", "kN and m", "kN and cm", "kN and cm", "symbols"))
    length = 0.01 if style == "kN and cm" else 1
    slip = "result" if style == "symbols" else chance.choice(("result", "result", "input", "typo", "both"))
    taken = dict(given)
    if slip != "result":
        wrong = chance.choice(used)
        taken[wrong] = printed(_number(given[wrong]) * chance.choice((0.85, 0.94, 1.08, 1.2)))

    def put_in(values, with_units):
        def operand(found):
            text, unit = values[found[0]], units[found[0]]
            if with_units or unit in ("%", "‰"):
                text = f"{text}{' ' * (unit not in '°')}{unit}"
            else:
                text = printed(_number(text) * size(unit)[0] / length ** size(unit)[2])
            raised = formula[found.end() : found.end() + 1] in ("²", "³", "⁴")
            return f"({text})" if text[0] == "-" or (raised and " " in text) else text

        return _SYMBOL.sub(operand, formula)

    unit = chance.choice(UNITS_OF[kind])
    value = typed(put_in(given if slip == "typo" else taken, True), ",", with_units=True)
    value = value / size(unit)[0]
    result = printed(spoilt(chance, value) if slip in ("result", "both") else value, chance.choice((2, 3, 4)))
    declared = slip != "result" or style == "symbols" or chance.random() < 0.6
    members = [name, formula, put_in(taken, style == "with units"), f"{result} {unit}".strip()]
    if style == "symbols" or not (declared or chance.random() < 0.5):
        del members[2 if style == "symbols" else 1]
    lines = [f"{symbol} = {given[symbol]} {units[symbol]}".strip() for symbol in used if declared]
    follower = f"W = 1,4·{name} = 1,4·({result}) = {printed(1.4 * _number(result))} {unit}"
    return "\n\n".join((*lines, re.sub(r"(?<=[\d)])·", " · ", " = ".join(members)), follower))


def running_chain(chance):
    width, extra, count = printed(chance.uniform(1, 3)), printed(chance.uniform(1, 3)), chance.randint(2, 5)
    taken = printed(_number(width) * 1.2)
    first = printed(count * _number(taken))
    total = printed(_number(first) + _number(extra))
    return chance.choice(
        (
            f"bw = {width} m\n\nLt = {count}·bw = {count}·{taken} = {first} m + {extra} m = {total} m",
            f"Lt = {count}·{taken} + {extra} = {printed(_number(first) * 1.1)} + {extra} = {total} m",
            f"σ = 30·{width} ± 8·{extra} = {printed(33 * _number(width) + 8 * _number(extra))} kPa",
            f"y = {width}·sen(π/{count + 1}) = {printed(_number(width) * 1.3)} m",
        )
    )


def listed_total(chance):
    loads = [chance.uniform(0.5, 6) for _ in range(chance.randint(2, 5))]
    units = [chance.choice(("kN/m²", "kN/m²", "kgf/m²")) for _ in loads]
    names = ("Laje", "Piso", "Forro", "Paredes", "Enchimento")
    lines = [
        f"{name}: {printed(load / size(unit)[0])} {unit}" for name, load, unit in zip(names, loads, units, strict=False)
    ]
    return "\n".join(f"- {line}" for line in (*lines, f"Total: {printed(sum(loads) * chance.uniform(1.1, 1.4))} kN/m²"))


def _table(*rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))


def table_total(chance):
    loads = [round(chance.uniform(-20, 90), 1) for _ in range(chance.randint(3, 6))]
    label, factor = chance.choice((("Total", 1), ("Total + 10%", 1.1)))
    rows = [(f"P{index + 1}", printed(load)) for index, load in enumerate(loads)]
    return _table(("Pilar", "Carga (kN)"), *rows, (label, printed(sum(loads) * factor * chance.uniform(1.15, 1.4))))


def formula_table(chance):
    length, moment = chance.choice(("m", "cm")), chance.choice(("kN·m", "kN·cm"))
    rows, wrong = [], chance.randrange(5)
    for index in range(5):
        force, arm = round(chance.uniform(-90, 90), 1) or 5, round(chance.uniform(1, 9), 2)
        value = force * arm / 2 / size(moment)[0] * (1.25 if index == wrong else 1)
        rows.append((f"T{index + 1}", printed(force), printed(arm / size(length)[0]), printed(value, 4)))
    return _table(("Trecho", "F (kN)", f"z ({length})", f"M = F·z/2 ({moment})"), *rows)


def bar_schedule(chance):
    rows, wrong, waste = [], chance.randrange(5), chance.choice((1, 1.1))
    spoils_length = chance.random() < 0.5
    for index in range(5):
        bar, count, each = chance.choice((8, 10, 16, 20)), chance.randint(2, 30), chance.randint(90, 900)
        length = count * each / 100 * (1.2 if index == wrong and spoils_length else 1)
        mass = length * 0.006165 * bar**2 * waste * (1.3 if index == wrong and not spoils_length else 1)
        rows.append((f"N{index + 1}", bar, count, each, f"{length:.2f}".replace(".", ","), printed(mass, 4)))
    return _table(("Posição", "Bitola (mm)", "Quant.", "Comp. unit. (cm)", "Comp. total (m)", "Peso (kg)"), *rows)
