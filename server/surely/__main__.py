"""`python -m surely`."""

import sys

from surely.cli import main

if __name__ == "__main__":
    sys.exit(main())
