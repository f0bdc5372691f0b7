"""Wires the stages together: file → document → memorial → report."""

import gc
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from confere.checker.audit import audit_memorial
from confere.checker.findings import Grade
from confere.checker.results import Report
from confere.checker.wording import check_titles
from confere.parser.document import Progress
from confere.parser.expressions import Number
from confere.parser.fact_table import fact_table
from confere.parser.memorial import parse
from confere.parser.readers import read, read_string
from confere.parser.units import Units
from confere.parser.words import Words
from confere.rules.model import Rulebook
from confere.rules.notation import load_notation
from confere.rules.rulebook import load_rulebook, pack_paths
from confere.settings import FILE_NAME, Settings, read_settings

if TYPE_CHECKING:
    import pandas

PathName = str | PathLike[str]
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


@dataclass(frozen=True, slots=True)
class _Criteria:
    rulebook: Rulebook
    editions: Mapping[str, int]
    grades: Mapping[str, Grade]
    values: Mapping[str, Number | str]


class Auditor:
    """Audits memorials by one set of criteria, loaded once.

    `rules` adds packs to the built-in ones, `editions` overrides what documents cite (`{"6118": 2014}`), and
    `config` names a confere.toml; without it, one beside each document is used if there is one.
    """

    def __init__(
        self, rules: Iterable[PathName] = (), editions: Mapping[str, int] | None = None, config: PathName | None = None
    ) -> None:
        self._packs = [Path(each) for each in rules]
        self._editions = dict(editions or {})
        self._config = Path(config) if config else None
        self._criteria: dict[Path | None, _Criteria] = {}
        if self._packs or self._editions or self._config:
            self._criteria_of(self._config)

    @cached_property
    def rulebook(self) -> Rulebook:
        return self._criteria_of(self._config).rulebook

    def audit(
        self, path: PathName, *, password: str | None = None, jobs: int | None = None, progress: Progress | None = None
    ) -> Report:
        """Raises `ConfereError`. `jobs` is the most processes that read a long PDF; None is one for each core."""
        file = Path(path)
        with rare_collections():
            # Other processes read a PDF's pages, so the rules can load meanwhile.
            with ThreadPoolExecutor(1) as background:
                loading = background.submit(self._criteria_beside, file)
                document = read(file, password=password, jobs=jobs, progress=progress)
            criteria = loading.result()
            with file.open("rb") as opened:
                digest = hashlib.file_digest(opened, "sha256").hexdigest()
            memorial = parse(document, criteria.rulebook.vocabulary, criteria.values)
            return audit_memorial(memorial, criteria.rulebook, criteria.editions, criteria.grades, str(path), digest)

    def audit_text(self, text: str) -> Report:
        """Audit text or Markdown that is already in memory."""
        criteria = self._criteria_of(self._config)
        memorial = parse(read_string(text), criteria.rulebook.vocabulary, criteria.values)
        return audit_memorial(memorial, criteria.rulebook, criteria.editions, criteria.grades)

    def facts(self, path: PathName, *, password: str | None = None) -> "pandas.DataFrame":
        """The fact base, a row to a fact."""
        criteria = self._criteria_beside(Path(path))
        document = read(Path(path), password=password, jobs=None)
        return fact_table(parse(document, criteria.rulebook.vocabulary, criteria.values).facts)

    def _criteria_beside(self, file: Path) -> _Criteria:
        beside = file.parent / FILE_NAME
        return self._criteria_of(self._config or (beside if beside.is_file() else None))

    def _criteria_of(self, config: Path | None) -> _Criteria:
        if config not in self._criteria:
            settings = read_settings(config) if config else Settings()
            rulebook = load_rulebook([*settings.packs, *self._packs])
            editions = settings.editions(rulebook, self._editions)
            self._criteria[config] = _Criteria(rulebook, editions, settings.grades(rulebook), settings.values(rulebook))
        return self._criteria[config]


@contextmanager
def rare_collections() -> Iterator[None]:
    """An audit keeps nearly all that it makes, so searching it for garbage would only take a third of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def audit(path: PathName, *, password: str | None = None) -> Report:
    """Audit one memorial by the built-in rules, and by a confere.toml beside it if there is one."""
    return Auditor().audit(path, password=password)


def known_units() -> Units:
    return load_notation().units


def builtin_checks() -> Mapping[str, Words]:
    """The checks that need no rule, by id."""
    return check_titles()


class ExampleResult(NamedTuple):
    rule: str
    file: Path
    line: int
    text: str
    should_flag: bool
    ok: bool
    messages: tuple[Words, ...]


def try_examples(pack: Path) -> list[ExampleResult]:
    """Run the `passes` and `flags` examples of a pack, or of a folder of packs, through the whole audit."""
    auditor = Auditor([pack])
    files = {path.stem: path for path in pack_paths(pack)}
    results = []
    for rule in (rule for rule in auditor.rulebook.rules.values() if rule.pack in files):
        for text, should_flag, line in rule.examples:
            findings = [each for each in auditor.audit_text(text).findings if each.rule == rule.id]
            raised = any(each.severity != "note" or rule.advisory for each in findings)
            messages = tuple(each.message for each in findings)
            results.append(
                ExampleResult(rule.id, files[rule.pack], line, text, should_flag, raised == should_flag, messages)
            )
    return results
