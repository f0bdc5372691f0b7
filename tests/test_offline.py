"""confere opens no connection, and writes only what docs/privacy.md names.

Python's audit hooks do not see native code, so system calls are traced, in a network namespace with no way out.
"""

import os
import re
import shutil
import subprocess
import sys
from fnmatch import fnmatch
from pathlib import Path

import openpyxl
import pypdfium2 as pdfium
import pytest
import typst
from made_docx import paragraph, write_docx
from pypdf import PdfWriter

from confere.parser.pdf.ocr_model import model_path

AS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0
CUT_OFF = ["unshare", "--net", *([] if AS_ROOT else ["--map-root-user"])]
WRITING = "creat mkdir mkdirat mknod mknodat link linkat symlink symlinkat rename renameat renameat2 truncate"
REMOVING = "unlink unlinkat rmdir"
OPENING = "open openat openat2"
NETWORK = "socket connect bind"
# Besides the outputs: their drafts, and what is no file on a disk.
NAMED = ("*/work/out/.confere-*.tmp", "/dev/null", "/dev/shm/sem.*")
OUTPUTS = [f"out/list.{kind}" for kind in ("html", "pdf", "xlsx", "csv", "json")]
MEMORIAL = "Viga V4\n\nMomento de cálculo: M = 1,4 · 35,0 = 94,0 kN·m\n"


def can_trace():
    tools = shutil.which("unshare") and shutil.which("strace")
    return tools and subprocess.run([*CUT_OFF, "strace", "true"], capture_output=True).returncode == 0


needs_tracing = pytest.mark.skipif(not can_trace(), reason="needs strace and a network namespace")
needs_ocr = pytest.mark.skipif(not model_path(), reason="the ocr extra is not installed")


@pytest.fixture
def traced(tmp_path):
    """Runs Python as a new user whose environment asks for telemetry, and gives the calls that break the promise."""
    root = tmp_path.resolve()
    for folder in ("home", "temp", "work/in", "work/out"):
        (root / folder).mkdir(parents=True)
    # Nothing is inherited: onnxruntime keeps quiet of its own accord where variables tell of a build server.
    environment = {"PATH": os.environ["PATH"], "HOME": root / "home", "TMPDIR": root / "temp", "LANG": "C.UTF-8"}
    environment |= {"ORT_DISABLE_TELEMETRY": "0", "PYTHONDONTWRITEBYTECODE": "1", "CONFERE_DEBUG": "1"}
    calls = ",".join(f"?{name}" for name in f"{WRITING} {REMOVING} {OPENING} {NETWORK}".split())

    def run(*arguments, status, outputs=()):
        trace = ["strace", "--follow-forks", "--seccomp-bpf", "-y", "-s999", f"--trace={calls}", "-o", root / "trace"]
        command = [*CUT_OFF, *trace, sys.executable, *arguments]
        done = subprocess.run(command, cwd=root / "work", env=environment, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        allowed = [*NAMED, *(str(root / "work" / output) for output in outputs)]
        lines = (root / "trace").read_text().splitlines()
        return done.stdout, [line for line in lines if breaks_promise(line, root / "work", allowed)]

    return run


def breaks_promise(line, folder, allowed):
    call = re.match(r"\d+ +(\w+)\(", line)
    if not call or (call[1] in OPENING.split() and not re.search("O_WRONLY|O_RDWR|O_CREAT|O_TRUNC", line)):
        return False
    paths = [str(folder / path) for path in re.findall(r'"(.*?)"', line)]
    return call[1] in NETWORK.split() or not all(any(fnmatch(path, each) for each in allowed) for path in paths)


@pytest.fixture
def memorials(traced, tmp_path):
    """One of each kind: text, Word, a long PDF, a locked PDF and a scan."""
    folder = tmp_path / "work" / "in"
    (folder / "text.md").write_text(MEMORIAL, encoding="utf-8")
    write_docx(folder / "word.docx", "".join(map(paragraph, MEMORIAL.split("\n\n"))))
    page = f"#set page(width: 12cm, height: 4cm, margin: 1cm)\n{MEMORIAL}"
    short = typst.compile(page.encode(), ignore_system_fonts=True)
    long = page + "".join(f"#pagebreak()\nLaje L{number}\n" for number in range(30))
    (folder / "long.pdf").write_bytes(typst.compile(long.encode(), ignore_system_fonts=True))
    with pdfium.PdfDocument(short) as document:
        document[0].render(300 / 72).to_pil().convert("L").save(folder / "scan.pdf", resolution=300)
    (folder / "locked.pdf").write_bytes(short)
    writer = PdfWriter(clone_from=folder / "locked.pdf")
    writer.encrypt("abc", algorithm="AES-256")
    writer.write(folder / "locked.pdf")
    return folder


@needs_tracing
def test_the_trace_sees_a_socket_and_a_passing_file_of_native_code_in_a_child(traced):
    child = "import ctypes; c = ctypes.CDLL(None); c.socket(2, 1, 0); c.creat(b'cache', 0o600); c.unlink(b'cache')"
    _, broken = traced("-c", f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])", status=0)
    assert len(broken) == 3


@needs_tracing
@needs_ocr
@pytest.mark.filterwarnings("ignore:Print area")
def test_two_rounds_with_every_input_and_output_stay_on_the_machine_and_in_their_files(traced, memorials):
    check = ["-m", "confere", "check", "in", "--password", "abc", "--jobs", "2"]
    shown, broken = traced(*check, *(f"--output={each}" for each in OUTPUTS), status=1, outputs=OUTPUTS)
    assert broken == []
    assert "scan.pdf" in (memorials.parent / "out" / "list.csv").read_text("utf-8"), shown

    book = openpyxl.load_workbook(memorials.parent / "out" / "list.xlsx")
    book.create_sheet("Minhas contas")["A1"] = "=2*3"
    book.save(memorials.parent / "edited.xlsx")
    second = ["--previous", "edited.xlsx", "-o", "out/next.xlsx"]
    assert traced(*check, *second, status=1, outputs=["out/next.xlsx"])[1] == []
    left = {each.name for each in (memorials.parent / "out").iterdir()}
    assert left == {"next.xlsx", *(Path(each).name for each in OUTPUTS)}


@needs_tracing
@needs_ocr
def test_the_api_writes_nothing(traced, memorials):
    script = (
        "import confere; assert confere.audit('in/scan.pdf').findings;"
        "assert confere.Auditor().audit('in/long.pdf', jobs=2).findings; confere.Auditor().facts('in/scan.pdf')"
    )
    assert traced("-c", script, status=0)[1] == []


@needs_tracing
def test_the_other_commands_write_only_their_output(traced, memorials):
    script = (
        "from confere.cli import main;"
        "exit(main(['facts', 'in/word.docx', '-o', 'out/facts.csv']) or main(['rules']) or main(['explain', '6118']))"
    )
    assert traced("-c", script, status=0, outputs=["out/facts.csv"])[1] == []


def test_telemetry_is_off_before_onnxruntime_loads_and_rapidocr_never_does(tmp_path):
    """With stand-ins for the libraries, so that it runs on Windows too."""
    (tmp_path / "onnxruntime.py").write_text("import os; print(os.environ['ORT_DISABLE_TELEMETRY']); raise SystemExit")
    (tmp_path / "rapidocr.py").write_text("raise SystemExit('loaded')")
    (tmp_path / "cv2.py").touch()
    script = "from confere.parser.pdf import ocr_model; ocr_model.model_path(); ocr_model.Recogniser()"
    environment = os.environ | {"ORT_DISABLE_TELEMETRY": "0"}
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (run.returncode, run.stdout.strip()) == (0, "1"), run.stderr
