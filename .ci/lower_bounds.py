"""Prints every requirement of pyproject.toml, extras and build included, pinned to its lower bound."""

import re
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
project = settings["project"]
for group in (
    settings["build-system"]["requires"],
    project["dependencies"],
    *project["optional-dependencies"].values(),
):
    for requirement in group:
        if not (found := re.fullmatch(r"([^<>=]+)>=([^,;]+)[^;]*(;.*)?", requirement)):
            raise SystemExit(f"{requirement}: write it as name>=version, with any upper bound after that")
        print(f"{found[1]}=={found[2]}{found[3] or ''}")
