"""Sets confere up in a folder of its own, then runs it. Needs nothing but Python.

    python start.py check FILE     any confere command
    python start.py test           the test suite

The folder is .venv beside this file, or what CONFERE_VENV names.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

PROJECT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)


def prepare(extras: str) -> Path:
    """Install whatever is missing or outdated, and return the environment's interpreter."""
    home = Path(os.environ.get("CONFERE_VENV") or PROJECT / ".venv")
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    receipt = home / f"confere{extras}.installed"
    wanted = hashlib.sha256(bytes(PROJECT) + (PROJECT / "pyproject.toml").read_bytes()).hexdigest()
    if not (python.exists() and receipt.exists() and receipt.read_text() == wanted):
        print(f"Instalando em / Installing into {home} ...", file=sys.stderr)
        venv.create(home, with_pip=True)
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
        subprocess.run([python, *install], cwd=PROJECT, stdout=sys.stderr, check=True)
        receipt.write_text(wanted)
    return python


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        print("confere precisa do Python 3.11 ou mais novo / needs Python 3.11 or newer.", file=sys.stderr)
        return 2
    testing = sys.argv[1:2] == ["test"]
    try:
        python = prepare("[test]" if testing else "")
    except (OSError, subprocess.CalledProcessError) as problem:
        print(f"A instalação falhou / The set-up failed: {problem}", file=sys.stderr)
        return 2
    if testing:
        return subprocess.call([python, "-m", "pytest", *sys.argv[2:]], cwd=PROJECT)
    return subprocess.call([python, "-m", "confere", *sys.argv[1:]])


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
