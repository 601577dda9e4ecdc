"""Reading and screening a 100 MB CSV, here and at a git revision: `python -m benchmarks.reading [REVISION]`.

The two sides take turns, as in `benchmarks.release`. It exits with 1 if this checkout is over 10% slower at any file.
"""

import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.release import beside, compare, parser_for, report

KINDS = ("decimals", "items", "messy")


def block(kind: str, rng: np.random.Generator) -> pd.DataFrame:
    """2,000 rows of 50 columns: decimals; answers from 1 to 5; or prices, words and gaps."""
    values = rng.normal(size=(2000, 50))
    frame = pd.DataFrame(values + 0.5 * np.roll(values, 1, axis=1)).add_prefix("v")
    if kind == "items":
        return (frame + 3).round().clip(1, 5).astype(int)
    if kind == "messy":
        for name in frame.columns[:10]:
            frame[name] = [f"{5000 + 900 * value:.2f} €".replace(".", ",") for value in frame[name]]
        for name in frame.columns[10:20]:
            frame[name] = np.array(["north", "east", "south", "west"])[np.digitize(frame[name], [-1, 0, 1])]
        frame = frame.mask(rng.random(frame.shape) < 0.001)
    return frame.round(4)


def write(path: Path, kind: str, megabytes: float) -> None:
    rng, (separator, decimal) = np.random.default_rng(0), ";," if kind == "messy" else ",."
    with path.open("wb") as file:
        while file.tell() < megabytes * 2**20:
            text = block(kind, rng).to_csv(sep=separator, decimal=decimal, index=False, header=not file.tell())
            file.write(text.encode())


@cache
def work(path: str) -> Callable[[], object]:
    """In the terms of the first release, so that any revision can run it. A short run first makes the late imports."""
    from lwfcore.data import screen
    from lwfcore.io.tables import read_table

    content = Path(path).read_bytes()
    screen(read_table(content[: content.rindex(b"\n", 0, 100_000)]).frame)
    return lambda: screen(read_table(content).frame)


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--megabytes", type=float, default=100, help="the size of each file; default: 100")
    parser.add_argument("--rounds", type=int, default=4, help="default: 4")
    given, pairs = parser.parse_args(), {}
    with beside(given.revision) as trees, TemporaryDirectory() as folder:
        for kind in KINDS:
            write(path := Path(folder, "table.csv"), kind, given.megabytes)
            times = compare(trees, "benchmarks.reading", [str(path)], given.rounds)
            pairs[f"{kind}, {given.megabytes:g} MB"] = times[str(path)]
    return report(pairs, given.revision)


if __name__ == "__main__":
    sys.exit(main())
