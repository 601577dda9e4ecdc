"""`python -m lwfcore`."""

import sys

from lwfcore.cli import main

if __name__ == "__main__":
    sys.exit(main())
