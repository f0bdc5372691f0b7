"""Loads the built-in packs, and any others, into one rulebook."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from confere.parser.words import ConfereError, Words
from confere.rules.definitions import build_vocabulary
from confere.rules.entries import build_rule, build_standard, build_table
from confere.rules.formulas import FormulaBuilder, units_of_names
from confere.rules.model import Rulebook
from confere.rules.notation import load_notation
from confere.rules.packfile import Node, PackFile, read_pack, text

_HERE = Path(__file__).parent


def load_rulebook(extra: Sequence[Path] = ()) -> Rulebook:
    """`extra` holds packs, or folders of packs, to add to the built-in ones."""
    known = {pack.path.resolve() for pack in _builtin_packs()}
    added = {path.resolve(): path for given in extra for path in pack_paths(given) if path.resolve() not in known}
    return build_rulebook([*_builtin_packs(), *(read_pack(path, load_notation().units) for path in added.values())])


def build_rulebook(packs: Sequence[PackFile]) -> Rulebook:
    vocabulary = build_vocabulary(packs, load_notation())
    tables = {name: build_table(pack, entry, vocabulary) for name, pack, entry in _entries(packs, "table")}
    units = units_of_names(vocabulary, tables)
    return Rulebook(
        vocabulary,
        {
            name: build_rule(FormulaBuilder(pack, vocabulary, units), node)
            for name, pack, node in _entries(packs, "rule")
        },
        tables,
        {name: build_standard(pack, entry) for name, pack, entry in _entries(packs, "standard")},
        {name: Words(*map(text, entry.children[1:])) for name, _, entry in _entries(packs, "skip")},
    )


def _entries(packs: Sequence[PackFile], kind: str) -> list[tuple[str, PackFile, Node]]:
    entries = [(str(entry.children[0]), pack, entry) for pack in packs for entry in pack.entries if entry.data == kind]
    files: dict[str, str] = {}
    for name, pack, entry in entries:
        if name in files:
            raise pack.mistake(entry, f"{name} já existe em {files[name]}", f"{name} already exists in {files[name]}")
        files[name] = pack.path.name
    return entries


def pack_paths(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if found := sorted(path.glob("*.rules")):
        return found
    raise ConfereError(Words(f"{path}: a pasta não tem arquivos .rules", f"{path}: the folder holds no .rules file"))


@cache
def _builtin_packs() -> list[PackFile]:
    paths = [*pack_paths(_HERE / "vocabulary"), *pack_paths(_HERE / "packs")]
    return [read_pack(path, load_notation().units) for path in paths]
