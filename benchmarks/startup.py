"""How long the command takes to start, beside `import pandas`: `python -m benchmarks.startup`.

The commands take turns, and the best time of each counts. It exits with 1 if a bound is missed.
"""

import subprocess
import sys
from math import inf
from pathlib import Path
from time import perf_counter

ROUNDS = 10
PANDAS = "import pandas"
MOST = {
    PANDAS: inf,
    "import lwfcore": 0.5,
    "lwfcore --help": 0.5,
    "lwfcore app --help": 0.5,
    "lwfcore learn --help": 1.5,
    "lwfcore study --help": inf,
    "lwfcore learn tests/data/messy/clean.csv": 1.5,
}
"""For each command, the most that it may take, in imports of pandas."""


def seconds(command: str) -> float:
    arguments = ["-c", command] if command.startswith("import") else ["-m", *command.split()]
    start = perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=Path(__file__).parents[1], check=True, stdout=subprocess.DEVNULL)
    return perf_counter() - start


def main() -> int:
    rounds = [{command: seconds(command) for command in MOST} for _ in range(ROUNDS)]
    best = {command: min(times[command] for times in rounds) for command in MOST}
    met = {command: best[command] / best[PANDAS] <= most for command, most in MOST.items()}
    for command, most in MOST.items():
        bound = "" if most == inf else f"  (at most {most}x: {'met' if met[command] else 'MISSED'})"
        print(f"{command:<42}{best[command] * 1000:>6.0f} ms{best[command] / best[PANDAS]:>7.2f}x{bound}")
    return 0 if all(met.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
