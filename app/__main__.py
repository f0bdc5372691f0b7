"""`python -m confere`."""

import sys

from confere.cli import main

if __name__ == "__main__":
    sys.exit(main())
