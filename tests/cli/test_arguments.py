import subprocess
import sys

import pytest


def test_help_loads_no_heavy_library():
    script = "import sys, confere.cli\ntry: confere.cli.main(['--help'])\nexcept SystemExit: print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.split()
    assert b"confere.arguments" in loaded
    assert not {b"confere.api", b"lark", b"numpy", b"pandas", b"pypdfium2", b"rich"}.intersection(loaded)


def test_the_language_follows_the_locale_unless_chosen(confere, monkeypatch):
    assert confere("--help").out.startswith("usage: confere")
    monkeypatch.setenv("LC_ALL", "pt_BR.UTF-8")
    assert confere("check", "--help").out.startswith("uso: confere check")
    assert confere("check", "--help", "--lang=en").out.startswith("usage: ")


@pytest.mark.parametrize(
    ("name", "opening"), [("Portuguese_Brazil.1252", "uso"), ("English_United States.1252", "usage")]
)
def test_the_language_follows_a_windows_locale(confere, monkeypatch, name, opening):
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr("locale.setlocale", lambda *_: name)
    assert confere("--help").out.startswith(f"{opening}: ")


def test_version(confere):
    assert confere("--version").out.startswith("confere 0.")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check"], "required: PATH"),
        (["check", "--lang", "pt"], "falta informar: CAMINHO"),
        (["check", "a.pdf", "--outptu", "--lang", "pt"], "opção desconhecida: --outptu"),
        (["check", "a.pdf", "--fail-on", "all", "--lang", "pt"], "não é válido"),
        (["check", "a.pdf", "--jobs", "0"], "a whole number from 1"),
        (["check", "a.pdf", "--edition", "2014"], "as in 6118:2014"),
    ],
)
def test_a_wrong_call_gets_one_line_and_status_2(confere, arguments, cause):
    status, out, err = confere(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
