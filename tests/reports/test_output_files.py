from pathlib import Path

import pytest

from confere.parser.words import ConfereError
from confere.reports.outputs import check_target, write_whole
from confere.reports.seals import sealed_html


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("list.doc", "the extension picks the format"),
        ("absent/list.html", "does not exist"),
        ("folder.html", "this is a folder"),
        ("folder.html/../memorial.pdf", "also an input"),
        ("open.xlsx", "open in another program"),
    ],
)
def test_a_bad_target_is_refused_before_any_work(tmp_path, name, cause):
    (tmp_path / "folder.html").mkdir()
    for existing in ("memorial.pdf", "open.xlsx", ".~lock.open.xlsx#"):
        (tmp_path / existing).touch()
    with pytest.raises(ConfereError, match=cause):
        check_target(tmp_path / name, [tmp_path / "memorial.pdf"])


@pytest.mark.parametrize(
    ("problem", "cause"),
    [(PermissionError(13, "Access is denied"), "Excel"), (OSError(28, "No space left"), "the disk is full")],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, problem, cause):
    def refuse(*_):
        raise problem

    target = tmp_path / "list.html"
    target.write_bytes(old := sealed_html(b"old"))
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(ConfereError, match=cause):
        write_whole(target, b"new")
    assert (list(tmp_path.iterdir()), target.read_bytes()) == ([target], old)
