"""How long the command takes to start, beside `import pandas`: `python -m benchmarks.startup`.

Each command follows an import of pandas, and the median ratio counts. Both have their bytecode cached, as after an
install. It exits with 1 if a bound is missed.
"""

import os
import subprocess
import sys
from math import inf
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

ROUNDS = 10
PANDAS = "import pandas"
MOST = {
    "import lwfcore": 0.5,
    "lwfcore --help": 0.5,
    "lwfcore app --help": 0.5,
    "lwfcore learn --help": 1.5,
    "lwfcore study --help": inf,
    "lwfcore learn tests/data/messy/clean.csv": 1.5,
}
"""For each command, the most that it may take, in imports of pandas."""


def seconds(command: str, cache: str) -> float:
    arguments = ["-c", command] if command.startswith("import") else ["-m", *command.split()]
    environment = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
    start, root = perf_counter(), Path(__file__).parents[1]
    subprocess.run([sys.executable, *arguments], cwd=root, env=environment, check=True, stdout=subprocess.DEVNULL)
    return perf_counter() - start


def main() -> int:
    met = []
    with TemporaryDirectory() as cache:
        for command, most in MOST.items():
            _, *pairs = [(seconds(PANDAS, cache), seconds(command, cache)) for _ in range(ROUNDS + 1)]
            ratio, own = median(b / a for a, b in pairs), median(b for _, b in pairs)
            met.append(ratio <= most)
            bound = "" if most == inf else f"  (at most {most}x: {'met' if met[-1] else 'MISSED'})"
            print(f"{command:<42}{own * 1000:>6.0f} ms{ratio:>7.2f}x{bound}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
