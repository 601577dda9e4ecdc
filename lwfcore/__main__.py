"""`python -m lwfcore`."""

import os
import sys

if __name__ == "__main__":
    # Python has put the current folder first, where a student's own random.py would stand in for the library's.
    if sys.path[0] == os.getcwd():  # noqa: PTH109 (nothing more may be imported yet)
        sys.path.append(sys.path.pop(0))

    from lwfcore.cli import main

    sys.exit(main())
