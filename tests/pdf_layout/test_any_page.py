"""Whatever is drawn, layout ends, keeps its braces paired and places every run on the page."""

import random

import pytest
from made_pages import MadePage, blocks

from confere.parser.document import UNREADABLE

WORDS = [
    *"=+−-·/()[]{}|,.;'²₁^_•ΣØ¿√",
    "12",
    "3,5",
    "x",
    "fck",
    "carga da laje",
    "(1)",
    "1.2",
    "....",
    "arma-",
    "\u0301",
]
TALL = [*"()[]{}√∑∫⁄⎛⎜⎝⎧⎨⎩⏐|", UNREADABLE]


def random_page(chance, number):
    page = MadePage(number)
    left, top = 50, chance.choice([20, 300, 760])
    width, height = chance.choice([(30, 20), (80, 40), (480, 70)])
    for _ in range(chance.randint(0, 70)):
        x, y = left + chance.randrange(0, width, 5), top + chance.randrange(0, height, chance.choice([1, 12]))
        length = chance.choice([0, 5, 10, 20, 60])
        match chance.randrange(12):
            case 0 | 1:
                page.stroke(x, y + 2, x + length, y + 2)
            case 2:
                page.stroke(x, y, x + chance.choice([0, 4, -4]), y + length)
            case 3:
                page.tall(x, y - length, y, chance.choice(TALL))
            case 4 if chance.random() < 0.2:
                page.grid([x, x + 20, x + 20 + length], [y, y + 12, y + 12 + length])
            case 5 if chance.random() < 0.2:
                page.page.pictures.append((x, y - 10, x + length, y))
            case _:
                page.text(x, y, chance.choice(WORDS), chance.choice([10, 10, 10, 7, 5, 14]), chance.random() < 0.2)
    return page


def check(seed):
    chance = random.Random(seed)
    for block in blocks(*(random_page(chance, number) for number in (1, 2))):
        assert len({len(row) for row in block.rows}) <= 1
        for text in (block.text, *(cell for row in block.rows for cell in row)):
            assert text.string.count("{") == text.string.count("}")
            assert text.starts == sorted(text.starts)
            assert all(place.page in (1, 2) and place.box for place in text.places)


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_random_pages(first):
    for seed in range(first, first + 50):
        check(seed)
