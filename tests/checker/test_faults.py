from auditing import audit

from confere.checker import audit as auditing
from confere.cli import main
from confere.parser import memorial

TEXT = "A = 2·3 = 7 m²\nB = 2·4 = 8 m²\n"


def _broken(*arguments):
    raise KeyError("broken")


def test_a_check_that_fails_is_listed_and_costs_no_other(monkeypatch, tmp_path, capsys):
    monkeypatch.delenv("CONFERE_DEBUG", raising=False)
    monkeypatch.setattr(auditing, "_CHECKS", (_broken, *auditing._CHECKS))
    (tmp_path / "m.txt").write_text(TEXT, encoding="utf-8")
    outputs = [f"--output={tmp_path / f'list.{suffix}'}" for suffix in ("html", "xlsx")]
    assert main(["check", str(tmp_path / "m.txt"), "--lang", "en", *outputs]) == 1
    assert "a fault in confere" in " ".join(capsys.readouterr().out.split())


def test_a_line_that_breaks_the_parser_costs_no_other(monkeypatch):
    monkeypatch.delenv("CONFERE_DEBUG", raising=False)
    read = memorial.read_statements
    monkeypatch.setattr(
        memorial, "read_statements", lambda line, *rest: (_broken if "B" in line.text.string else read)(line, *rest)
    )
    report = audit(TEXT)
    assert [gap.place.line for gap in report.gaps] == [2]
    assert [finding.stated.value for finding in report.findings if finding.severity == "error"] == [7]
