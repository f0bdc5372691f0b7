"""The tests import their helpers beside them by bare name."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent))
