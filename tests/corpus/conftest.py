"""The benchmarks are scripts that import their neighbours by bare name."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2] / "corpus"))
