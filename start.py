"""Sets confere up in a folder of its own, then runs it. Needs nothing but Python.

    python start.py check FILE     any confere command
    python start.py test           the test suite

The folder is .venv beside this file, or what CONFERE_VENV names. One that has stopped working is mended in place.
"""

# An old Python must get as far as the check in main(), so annotations are not evaluated and tomllib comes late.
from __future__ import annotations

import csv
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

PROJECT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)
WINDOWS = os.name == "nt"
VENV_PARTS = {"bin", "scripts", "include", "lib", "lib64", "share", ".gitignore"}


class Environment:
    def __init__(self, home: Path) -> None:
        self.home = home
        self.python = home / ("Scripts/python.exe" if WINDOWS else "bin/python")
        self._receipt = home / "confere-setup.json"

    def may_be_used(self) -> bool:
        """Only a virtual environment, the remains of ours, or an empty place: anything else is somebody's files."""
        if not self.home.is_dir():
            return not self.home.exists()
        if (self.home / "pyvenv.cfg").is_file() or self._receipt.is_file():
            return True
        names = {each.name.lower() for each in self.home.iterdir()}
        return names <= VENV_PARTS if self.home == PROJECT / ".venv" else not names

    def prepare(self, extras: set[str]) -> None:
        """Install whatever is missing, broken or outdated."""
        receipt, runs = self._read_receipt(), self._python_runs()
        here = {"home": str(self.home), "source": source_digest()}
        sound = runs and here.items() <= receipt.items() and self._holds(declared(set()))
        done = set(receipt.get("extras", "").split()) if sound else set()
        if sound and extras <= done and self._holds(declared(extras)):
            return
        say(f"Instalando em / Installing into {self.home} ...")
        had_ocr = "ocr" in receipt or any(self.home.glob("[Ll]ib/**/site-packages/rapidocr-*.dist-info"))
        # The receipts of the first release do not say where they were written.
        former_home = receipt.get("home", "" if any(self.home.glob("confere*.installed")) else here["home"])
        if not sound:
            # Noted first, so that a set-up that is cut short is taken up again and OCR is not forgotten.
            self._write_receipt(home=former_home, **({"ocr": "wanted"} if had_ocr else {}))
        if (moved := former_home != here["home"]) or not runs:
            self._refit(moved)
        self._forget_partial_packages()
        self._ensure_pip()
        self._install(extras)
        if had_ocr:
            self._restore_ocr()
        self._write_receipt(**here, extras=" ".join(extras | done))

    def _read_receipt(self) -> dict[str, str]:
        try:
            return {key: str(value) for key, value in json.loads(self._receipt.read_bytes()).items()}
        except (OSError, ValueError, AttributeError):
            return {}

    def _write_receipt(self, **entries: str) -> None:
        self.home.mkdir(parents=True, exist_ok=True)
        self._receipt.write_text(json.dumps(entries), encoding="ascii")

    def _setting(self, pattern: str) -> str:
        try:
            text = (self.home / "pyvenv.cfg").read_text(encoding="utf-8", errors="replace")
        except OSError:
            return ""
        found = re.search(pattern, text, re.MULTILINE)
        return found[1].strip() if found else ""

    def _version(self) -> str:
        return self._setting(r"^version(?:_info)? *= *(\d+\.\d+)")

    def _packages(self, version: str = "") -> Path:
        return self.home / ("Lib" if WINDOWS else f"lib/python{version or self._version()}") / "site-packages"

    def _python_runs(self) -> bool:
        """On Windows python.exe is a launcher, which outlives the Python that it starts."""
        base = self._setting(r"^home *=(.*)")
        is_fit = (
            f"import sys; v = sys.version_info[:2]; assert v >= {OLDEST_PYTHON} and '%d.%d' % v == '{self._version()}'"
            f"; import os, select; assert os.path.samefile(sys.prefix, {str(self.home)!a})"
        )
        return bool(base) and Path(base).is_dir() and self._succeeds("-I", "-c", is_fit)

    def _succeeds(self, *arguments: str) -> bool:
        try:
            return subprocess.run([self.python, *arguments], input=b"", capture_output=True).returncode == 0
        except OSError:
            return False

    def _holds(self, names: set[str]) -> bool:
        return names <= {plain(each.name.partition("-")[0]) for each in self._packages().glob("*.dist-info")}

    def _refit(self, moved: bool) -> None:
        """Gives the folder the Python now running. Libraries stay if they suit it; the folder is never cleared."""
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        packages = self._packages(version)
        # Only on Windows do all versions keep their libraries in one place.
        if WINDOWS and self._version() != version and packages.exists():
            shutil.rmtree(packages)
        for each in self.python.parent.glob("python*"):
            if re.fullmatch(r"python(w|3|3\.\d+)?(\.exe)?", each.name):
                each.unlink()
        if moved:
            # pip's own command names the old place; installing it again writes a new one.
            self._remove_pip(packages)
            for each in [*self.home.glob("confere*.installed"), *self.python.parent.glob("[Aa]ctivate*")]:
                each.unlink()
        venv.create(self.home, symlinks=not WINDOWS)

    def _forget_partial_packages(self) -> None:
        """pip takes a package with a record for whole; without the record, it installs it again."""
        packages = self._packages()
        for record in packages.glob("*.dist-info"):
            try:
                with (record / "RECORD").open(encoding="utf-8", newline="") as rows:
                    files = [row[0] for row in csv.reader(rows) if row and not row[0].endswith(".pyc")]
            except (OSError, ValueError, csv.Error):
                files = []
            if not files or not all((packages / file).exists() for file in files):
                shutil.rmtree(record)

    def _ensure_pip(self) -> None:
        if not (self._holds({"pip"}) and self._succeeds("-I", "-m", "pip", "--version")):
            self._remove_pip(self._packages())
            subprocess.run([self.python, "-Im", "ensurepip", "--default-pip"], stdout=subprocess.DEVNULL, check=True)

    @staticmethod
    def _remove_pip(packages: Path) -> None:
        for each in [*packages.glob("pip"), *packages.glob("pip-*.dist-info")]:
            shutil.rmtree(each)

    def _install(self, extras: set[str]) -> None:
        target = f".[{','.join(sorted(extras))}]" if extras else "."
        install = ["-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
        subprocess.run([self.python, *install], cwd=PROJECT, stdout=sys.stderr, check=True)

    def _restore_ocr(self) -> None:
        """A new Python may have no OCR libraries yet, which must not cost the rest."""
        try:
            self._install({"ocr"})
        except subprocess.CalledProcessError:
            say('O OCR não foi reinstalado; rode / OCR was not installed again; run: pip install ".[ocr]"')


def source_digest() -> str:
    return hashlib.sha256(bytes(PROJECT) + (PROJECT / "pyproject.toml").read_bytes()).hexdigest()


def declared(extras: set[str]) -> set[str]:
    import tomllib

    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    optional = [each for extra in extras for each in project["optional-dependencies"][extra]]
    needed = [each for each in (project["name"], *project["dependencies"], *optional) if ";" not in each]
    return {plain(re.split(r"[^\w.-]", each)[0]) for each in needed}


def plain(name: str) -> str:
    return re.sub(r"[-_.]+", "_", name).lower()


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        say("confere precisa do Python 3.11 ou mais novo / needs Python 3.11 or newer.")
        return 2
    testing = sys.argv[1:2] == ["test"]
    try:
        environment = Environment(Path(os.environ.get("CONFERE_VENV") or PROJECT / ".venv").expanduser().resolve())
        if not environment.may_be_used():
            say(
                f"{environment.home} não é um ambiente virtual e não foi alterado; indique outra pasta em CONFERE_VENV."
            )
            say(f"{environment.home} is not a virtual environment and was left alone; name another in CONFERE_VENV.")
            return 2
        environment.prepare({"test"} if testing else set())
    except subprocess.CalledProcessError:
        say("A instalação falhou, pelo motivo acima. Ela precisa de internet; rode o mesmo comando para retomá-la.")
        say("The set-up failed, for the reason above. It needs the internet; run the same command to resume it.")
        return 2
    except (OSError, ValueError, RuntimeError) as problem:
        say(f"A instalação falhou / The set-up failed: {problem}")
        return 2
    if testing:
        return subprocess.call([environment.python, "-m", "pytest", *sys.argv[2:]], cwd=PROJECT)
    # -P, or a folder named confere in the current one would be taken for the package.
    return subprocess.call([environment.python, "-P", "-m", "confere", *sys.argv[1:]])


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
