from typing import NamedTuple

import pytest

from confere.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def confere(tmp_path, monkeypatch, capsys):
    """Runs the command in English, in a folder that holds a right and a wrong memorial."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C")
    memorial = "# Viga V1\n\nConcreto C30.\n\nM_k = 20,0 kN·m\n\nM_d = 1,4 · 20,0 = {} kN·m\n"
    (tmp_path / "right.md").write_text(memorial.format("28,0"), encoding="utf-8")
    (tmp_path / "wrong.md").write_text(memorial.format("82,0"), encoding="utf-8")

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run
