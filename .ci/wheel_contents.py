"""Fails if the wheel named lacks any file of the source folders, or holds one that they do not."""

import sys
import tomllib
import zipfile
from pathlib import Path

root = Path(__file__).parents[1]
folders = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["package-dir"]
wanted = {
    f"{package.replace('.', '/')}/{file.relative_to(root / folder).as_posix()}"
    for package, folder in folders.items()
    for file in (root / folder).rglob("*")
    if file.is_file() and file.suffix != ".pyc"
}
with zipfile.ZipFile(sys.argv[1]) as wheel:
    held = {name for name in wheel.namelist() if ".dist-info/" not in name}
if held != wanted:
    raise SystemExit(f"The wheel lacks {sorted(wanted - held)} and should not hold {sorted(held - wanted)}.")
print(f"{len(held)} files")
