"""start.py on a miniature project that builds itself, whose libraries come from a folder of wheels."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

PYPROJECT = """
[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]

[project]
name = "confere"
dependencies = ["Mortar.Mix>=1"]
optional-dependencies = { test = ["pytest"], ocr = ["rapidocr"] }
"""
BACKEND = """
import os, shutil, zipfile

def build_editable(folder, *_, **__):
    with zipfile.ZipFile(shutil.copy("confere-1-py3-none-any.whl", folder), "a") as wheel:
        wheel.writestr("confere.pth", os.path.abspath("source"))
    return "confere-1-py3-none-any.whl"
"""
NEEDS = """Requires-Dist: mortar.mix
Provides-Extra: test
Requires-Dist: pytest; extra == "test"
Provides-Extra: ocr
Requires-Dist: rapidocr; extra == "ocr"
"""
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
PYTHON = f"{SCRIPTS}/python{'.exe' * (os.name == 'nt')}"


def make_wheel(folder, name, needs="", code=None):
    info = f"{name}-1.dist-info"
    files = {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n{needs}",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        **({} if code is None else {f"{name}.py": code}),
    }
    files[f"{info}/RECORD"] = "".join(f"{each},,\n" for each in [*files, f"{info}/RECORD"])
    with zipfile.ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)


def start(project, *arguments, wheels=True, cwd=None, **variables):
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("PIP_", "CONFERE_"))}
    environment |= {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_NO_CACHE_DIR": "1", "PYTHONUTF8": "1"}
    environment |= {"PIP_FIND_LINKS": (project / "wheels").as_uri()} if wheels else {}
    command = [sys.executable, project / "start.py", *arguments]
    return subprocess.run(
        command, cwd=cwd or project, env=environment | variables, capture_output=True, encoding="utf-8"
    )


def assert_runs(project, *, installs, **options):
    run = start(project, "check", **options)
    assert (run.returncode, run.stdout.strip()) == (7, str(project / "source" / "confere" / "__main__.py")), run.stderr
    assert ("Installing" in run.stderr) == installs


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The project's place, and a copy of it as the first run left it."""
    project = tmp_path_factory.mktemp("start").resolve() / "obra nova" / "confere"
    (project / "source" / "confere").mkdir(parents=True)
    (project / "wheels").mkdir()
    shutil.copy(Path(__file__).parents[1] / "start.py", project)
    (project / "pyproject.toml").write_text(PYPROJECT)
    (project / "backend.py").write_text(BACKEND)
    (project / "source" / "confere" / "__init__.py").touch()
    (project / "source" / "confere" / "__main__.py").write_text("import mortar_mix; print(__file__); exit(7)")
    make_wheel(project, "confere", NEEDS)
    for name in ("mortar_mix", "rapidocr", "pytest"):
        make_wheel(project / "wheels", name, code="")
    assert_runs(project, installs=True)
    return project, shutil.copytree(project, project.with_name("pristine"), symlinks=True)


@pytest.fixture
def project(installed):
    place, pristine = installed
    shutil.rmtree(place, ignore_errors=True)
    return shutil.copytree(pristine, place, symlinks=True)


def packages(project):
    (folder,) = project.glob(".venv/[Ll]ib/**/site-packages")
    return folder


def reconfigure(project, key, value):
    file = project / ".venv" / "pyvenv.cfg"
    file.write_text(re.sub(rf"(?m)^{key} = .*", lambda _: f"{key} = {value}", file.read_text("utf-8")), "utf-8")


def test_a_sound_environment_is_used_as_it_is_from_any_folder(project):
    assert_runs(project, installs=False, wheels=False, cwd=project.parent)


def lose_python(project):
    (project / ".venv" / PYTHON).unlink()
    if os.name != "nt":
        (project / ".venv" / PYTHON).symlink_to(project / "uninstalled")


def keep_only_a_launcher(project):
    reconfigure(project, "home", project / "uninstalled")


def spoil_python(project):
    (project / ".venv" / PYTHON).unlink()
    (project / ".venv" / PYTHON).write_text("#!/bin/sh\nexit 103\n")
    (project / ".venv" / PYTHON).chmod(0o755)


def lose_settings(project):
    for name in ("pyvenv.cfg", "confere-setup.json"):
        (project / ".venv" / name).unlink()


def lose_library(project):
    shutil.rmtree(packages(project) / "mortar_mix-1.dist-info")
    (packages(project) / "mortar_mix.py").unlink()


def stop_halfway(project):
    (project / ".venv" / "confere-setup.json").write_text('{"ho')
    (packages(project) / "mortar_mix.py").unlink()
    shutil.rmtree(packages(project) / "pip" / "_internal")


@pytest.mark.parametrize(
    "damage", [lose_python, keep_only_a_launcher, spoil_python, lose_settings, lose_library, stop_halfway]
)
def test_a_damaged_environment_is_mended_once_and_keeps_what_else_is_in_it(project, damage):
    notes = [project / ".venv" / SCRIPTS / "python-notes.txt", packages(project) / "my_own.py"]
    for note in notes:
        note.write_text("# mine")
    damage(project)
    assert_runs(project, installs=True)
    assert_runs(project, installs=False, wheels=False)
    assert [note.read_text() for note in notes] == ["# mine", "# mine"]


def test_an_environment_of_another_python_is_filled_again_with_ocr_even_after_a_failure(project):
    (packages(project) / "rapidocr-1.dist-info").mkdir()
    if os.name != "nt":
        packages(project).parent.rename(project / ".venv" / "lib" / "python3.9")
    reconfigure(project, "version", "3.9.13")
    offline = start(project, "check", wheels=False)
    assert offline.returncode == 2
    assert "needs the internet" in offline.stderr and "Traceback" not in offline.stderr
    assert_runs(project, installs=True)
    assert any(project.glob(".venv/[Ll]ib/**/rapidocr.py"))


def test_a_copied_folder_runs_its_own_code_and_has_its_own_commands(project, tmp_path):
    copy = shutil.copytree(project, tmp_path.resolve() / "copy", symlinks=True)
    assert_runs(copy, installs=True)
    assert_runs(project, installs=False, wheels=False)
    shutil.rmtree(project)
    pip = subprocess.run([copy / ".venv" / SCRIPTS / "pip", "--version"], capture_output=True, text=True)
    assert str(copy) in pip.stdout
    assert str(copy) in (copy / ".venv" / SCRIPTS / "activate").read_text("utf-8")


def test_the_tests_libraries_come_when_asked_for_and_serve_an_audit_too(project):
    run = start(project, "test", cwd=project.parent, CONFERE_VENV=str(Path("confere", ".venv")))
    assert (run.returncode, "Installing" in run.stderr) == (0, True)
    assert_runs(project, installs=False, wheels=False)


def test_asking_for_the_tests_while_offline_does_not_cost_the_audit(project):
    assert start(project, "test", wheels=False).returncode == 2
    assert_runs(project, installs=False, wheels=False)


@pytest.mark.parametrize("held", ["memorial.pdf", "bin/python", "lib/notes.txt", ""])
def test_what_is_no_virtual_environment_is_left_alone(project, tmp_path, held):
    place = tmp_path / "documents"
    (place / held).parent.mkdir(parents=True, exist_ok=True)
    (place / held).write_text("mine")
    before = set(tmp_path.rglob("*"))
    run = start(project, "check", CONFERE_VENV=str(place))
    assert run.returncode == 2
    assert "não é um ambiente virtual" in run.stderr and "is not a virtual environment" in run.stderr
    assert (set(tmp_path.rglob("*")), (place / held).read_text()) == (before, "mine")
