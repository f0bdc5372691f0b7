"""Damaged packs are refused with a place, and any pack that loads can be applied."""

import random
import re

import pytest

from confere import Auditor
from confere.parser.words import ConfereError
from confere.rules.notation import load_notation
from confere.rules.packfile import read_pack
from confere.rules.rulebook import build_rulebook

PACK = """format 1
quantity width [cm] title pt "largura" en "width" symbols "b" near "viga" called "largura" written "B#" [mm]
  range 5 to 90 classes "B" 10 , 20 default 20 safe low shared strict per metre
quantity area [cm2] title pt "área" en "area" stands for width met by width
attribute soil title pt "solo" en "soil" shared value sand "areia" value clay title pt "a" en "c" "argila" near "solo"
element beam title pt "Viga" en "Beam" called "viga*" tags "V"
element lintel title pt "Verga" en "Lintel" is beam
check size title pt "Tamanho" en "Size" called "tamanho" shown by width expected of beam
extend width symbols "bw"
standard 10 editions 2001 , 2011 reissues 2012 current from 2011 covered from 2001 edition 2001 implied by "NB"
table least keys soil , width [cm] gives area [cm2] interpolated row sand , 10 -> 100 row sand , 20 -> 300
rule 10.a title pt "Regra" en "Rule" source "10" kind table tolerance 2 % unconfirmed
  applies when element in ( beam , lintel ) or { not given soil and edition >= 2011 }
  derive area [cm2] = max ( width [cm] ^ 2 , - 3 * pi ) when worked and says "quadrad*"
  accept area = least.area
  assume width = sqrt ( area ) when soil = clay
  require factor ( width ) >= 1.4 in area when stated width and largest
  passes "b = 10" flags "b = 1"
skip 10.b pt "nada" en "nothing"
"""
TOKENS = re.findall(r'"[^"]*"|\S+', PACK)
STRAYS = ['""', '"#"', '"(["', "0", "1e400", "9" * 400, "[]", "[1/]", "[m9]", "a.b", "pi", "element", "é", '"', "\n"]


def damaged(chance):
    tokens = list(TOKENS)
    for _ in range(chance.randint(1, 2)):
        at = chance.randrange(len(tokens))
        alike = [each for each in TOKENS if each[0].isalpha() == tokens[at][0].isalpha()]
        tokens[at : at + chance.randint(0, 1)] = chance.choice([[], [chance.choice(alike)], [chance.choice(STRAYS)]])
    return " ".join(tokens)


@pytest.mark.parametrize("seed", range(3))
def test_damaged_pack_loads_or_is_refused_with_its_line(tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "own.rules"
    refusals, loaded = [], 0
    for source in [PACK, *(damaged(chance) for _ in range(250))]:
        path.write_text(source, encoding="utf-8")
        try:
            loaded += bool(build_rulebook([read_pack(path, load_notation().units)]).rules)
        except ConfereError as error:
            assert source is not PACK
            refusals.append(error.words.en)
    assert loaded > 10
    assert len(refusals) > 100
    assert all(re.search(r"own\.rules, line \d+: \S", each) for each in refusals)


NUMBERS = ["bw[cm]", "d[m]", "fck[MPa]", "Md[kN·m]", "x_d", "edition", "factor(bw)", "0", "0.5", "90", "1e20", "pi"]
FUNCTIONS = ["sqrt", "ln", "log", "exp", "tan", "cot", "asin", "acos", "abs", "min"]
TESTS = ["worked", "largest", "given As", "stated h", "beside d", "element = beam", "caa in (I, II)", 'says "viga"']
MEMORIAL = """NBR 6118:2014, CAA II, concreto C30
## Viga V1 (20x50)
d = 45 cm; Md = 0 kN·m; x/d = 0,2
As = Md/(0,9·d·fyd) = 9000/(0,9·45·43,5) = 5,1 cm²
Vd = 2·bw = 2·20 = 40 kN ≤ 50 kN OK
"""


def formula(chance, depth):
    if not depth:
        return chance.choice(NUMBERS)
    one, other = formula(chance, depth - 1), formula(chance, chance.randrange(depth))
    return chance.choice([f"({one} {chance.choice('+-*/^')} {other})", f"{chance.choice(FUNCTIONS)}({one})"])


def rule(chance, number):
    target = chance.choice(["As[cm2]", "Vd[kN]", "Md[kN·m]", "d[cm]", "fck[MPa]", "x_d"])
    verb, sign = chance.choice([("derive", "="), ("require", "<="), ("require", ">"), ("require", "=")])
    test = chance.choice([*TESTS, f"{formula(chance, 1)} >= {formula(chance, 1)}"])
    return (
        f'rule fuzz.{number} title pt "a" en "b" source "c"\n'
        f"{verb} {target} {sign} {formula(chance, 3)}\nwhen {chance.choice(['', 'not '])}{test}\n"
    )


@pytest.mark.parametrize("seed", range(6))
def test_any_formula_can_be_applied(tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "own.rules"
    path.write_text("format 1\n" + "".join(rule(chance, number) for number in range(40)), encoding="utf-8")
    findings = [each for each in Auditor([path]).audit_text(MEMORIAL).findings if each.rule.startswith("fuzz.")]
    assert findings
    assert not [each for each in findings if re.search(r"\b(nan|inf)\b", each.message.en)]
