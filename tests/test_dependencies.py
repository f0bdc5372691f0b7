"""What pyproject.toml declares is what the code imports."""

import ast
import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
EXTRAS = SETTINGS["project"]["optional-dependencies"]
DISTRIBUTIONS = {"PIL": "pillow", "cv2": "opencv-python-headless", "pdfminer": "pdfminer.six", "fontTools": "fonttools"}
# pypdf imports the first only for AES; of the second only a model file is read.
NEVER_IMPORTED = {"cryptography", "rapidocr"}

SOURCE = {
    file for folder in SETTINGS["tool"]["setuptools"]["package-dir"].values() for file in (ROOT / folder).rglob("*.py")
}
TOOLS = {file for folder in ("tests", "corpus", ".ci", "parser/pdf/data") for file in (ROOT / folder).rglob("*.py")}
OCR = {file for file in SOURCE if file.name.startswith("ocr")}


def names(requirements):
    return {re.split(r"[^\w.-]", each)[0].lower() for each in requirements}


def imported(files):
    modules = set()
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.Import):
            modules |= {each.name.partition(".")[0] for each in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            modules.add(node.module.partition(".")[0])
    return {DISTRIBUTIONS.get(each, each) for each in modules - sys.stdlib_module_names - {"confere"}}


NEEDED = names(SETTINGS["project"]["dependencies"])


def test_the_source_imports_only_what_is_installed_with_it():
    assert imported(SOURCE - TOOLS - OCR) - NEEDED == set()
    assert imported(OCR) - NEEDED - names(EXTRAS["ocr"]) == set()
    assert imported([ROOT / "start.py"]) == set()


def test_tests_and_tools_import_only_what_is_declared():
    declared = NEEDED.union(*map(names, EXTRAS.values()))
    assert imported(TOOLS) - declared - {file.stem for file in TOOLS} == set()


def test_nothing_is_installed_that_is_not_used():
    assert (NEEDED | names(EXTRAS["ocr"])) - imported(SOURCE - TOOLS) == NEVER_IMPORTED
