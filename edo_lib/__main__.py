"""``python -m edo_lib`` is the command ``edo``."""

import sys

from edo_lib.cli import main

if __name__ == "__main__":
    sys.exit(main())
