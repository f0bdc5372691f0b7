import pytest
from calculator import calculations, decimal_mark
from keys import clean_memorials, read_key

each_twin = pytest.mark.parametrize("clean", clean_memorials(), ids=lambda path: path.stem)


@each_twin
def test_a_clean_twin_adds_up(clean):
    text = clean.read_text(encoding="utf-8")
    mark = decimal_mark(text)
    found = [calculation for line in text.splitlines() for calculation in calculations(line, mark)]
    assert len(found) > 15
    assert [c.result for c in found if abs(c.value() - c.result.value) > 0.51 * c.result.last_place] == []


@each_twin
def test_the_key_accounts_for_every_line_that_differs_from_the_twin(clean):
    planted = clean.with_name(clean.name.replace("-clean", ""))
    key = read_key(planted)
    pairs = zip(*(path.read_text(encoding="utf-8").splitlines() for path in (planted, clean)), strict=True)
    differing = {line for line, (one, other) in enumerate(pairs, 1) if one != other}
    assert 6 <= len(key) <= 10
    assert differing <= {line for defect in key for line in (defect.at, *defect.also, *defect.effects)}
    assert all(differing & {defect.at, *defect.also} for defect in key)
