"""Random tables as people save them: a few plain measurements, and columns and rows that invite a guess."""

import csv
import io
from typing import NamedTuple

import numpy as np

PLAIN = ["anchor", "level"]
"""Every table has these. The anchor differs in every row, so a row can be found again."""


def _cut(z, labels):
    return np.array(labels, object)[np.digitize(z, np.quantile(z, np.linspace(0, 1, len(labels) + 1)[1:-1]))]


def _some(cells, others, rng, z):
    """The cells with a few, or with many, replaced. Half of the time those are the rows where z is highest."""
    cells, times = np.array(cells, object), int(rng.choice([1, 3, len(cells) // 6]))
    rows = np.argsort(z)[-times:] if rng.random() < 0.5 else rng.choice(len(cells), times, replace=False)
    cells[rows] = rng.choice(others, times)
    return cells


def _decimals(z):
    return [f"{50 + 10 * value:.2f}" for value in z]


def _ranks(z):
    return z.argsort().argsort()


QUIRKS = {
    "id": lambda z, rng: _ranks(z) + 1,
    "step": lambda z, rng: 5 * _ranks(z) + 100,
    "year": lambda z, rng: _ranks(z) + 1900,
    "name": lambda z, rng: [f"case {rank}" for rank in _ranks(z)],
    "subject_id": lambda z, rng: _ranks(z) // 3,
    "seen": lambda z, rng: [f"2024-{1 + rank % 12:02}-{1 + rank % 28:02}" for rank in _ranks(z)],
    "site": lambda z, rng: ["north"] * len(z),
    "item": lambda z, rng: _some(_cut(z, ["1", "2", "3", "4", "5"]), ["99"], rng, z),
    "change": lambda z, rng: _some(_cut(z, ["0", "1", "2", "3"]), ["-9"], rng, z),
    "price": lambda z, rng: _cut(z, ["9", "19", "29", "99"]),
    "income": lambda z, rng: _some(_decimals(z), ["Refused", ".a"], rng, z),
    "depth": lambda z, rng: _some(_decimals(z), ["see note", "broken"], rng, z),
    "flow": lambda z, rng: _some(_decimals(z), ["-", "?", "*"], rng, z),
    "mass": lambda z, rng: _some(_decimals(z), ["", "NA"], rng, z),
    "crp": lambda z, rng: _some(_decimals(z), ["<20"], rng, -z),
    "share": lambda z, rng: _some(_decimals(z), ["51.5 e", "48.2 p", ":"], rng, z),
    "views": lambda z, rng: [f"{value:.2f}M" if value >= 1 else f"{1000 * value:.0f}K" for value in np.exp(z / 2)],
    "cost": lambda z, rng: [f"${4000 + 700 * value:,.2f}" for value in z],
    "load": lambda z, rng: [f"{cell} kg" for cell in _decimals(z)],
    "lap": lambda z, rng: [f"0:{10 + rank // 60}:{rank % 60:02}" for rank in _ranks(z)],
    "smokes": lambda z, rng: _some(_cut(z, ["no", "yes"]), ["Yes", "yes."], rng, z),
    "sex": lambda z, rng: _some(_cut(z, ["M", "F"]), ["f"], rng, z),
    "gene": lambda z, rng: _some(_cut(z, ["AA", "Aa"]), ["aa"], rng, z),
    "state": lambda z, rng: _some(_cut(z, ["CA", "NY", "TX"]), ["NA"], rng, z),
    "ward": lambda z, rng: _some(_cut(z, ["east", "west", "south"]), ["?", "Prefer not to say"], rng, z),
    "agrees": lambda z, rng: _some(_cut(z, ["Disagree", "Neutral", "Agree"]), ["Don't know", "agree"], rng, z),
    "tea": lambda z, rng: _cut(z, ["", "Tea"]),
    "travel": lambda z, rng: _cut(z, ["Bus", "Bus;Car", "Car", "Car;Train", "Train", "Bus;Train"]),
    "region": lambda z, rng: _cut(z, ["2", "4", "1", "3"]),
    "follow_up": lambda z, rng: np.where(rng.random(len(z)) < 0.3, _decimals(z), ""),
    "sampling_weight": lambda z, rng: [f"{np.exp(value / 4):.4f}" for value in z],
}
MARGINS = {
    "title": [["Results of the spring survey"]],
    "comment": [["# exported on 2024-03-01"]],
    "source": [["Source: the registry"]],
}


class Quirky(NamedTuple):
    header: list
    rows: list
    above: list
    below: list
    ragged: list
    """Rows of data with a cell too many."""

    def saved(self, path):
        csv.writer(out := io.StringIO()).writerows([*self.above, self.header, *self.ragged, *self.rows, *self.below])
        path.write_text(out.getvalue(), encoding="utf-8", newline="")
        return path


def quirky_table(seed):
    """Each quirky column is related to the plain ones, or not, at random."""
    rng = np.random.default_rng(seed)
    n = int(rng.choice([60, 120, 300]))
    hidden = rng.normal(size=n)
    level = _decimals(hidden + rng.normal(size=n))
    columns = {"anchor": [f"{value:.12f}" for value in hidden], "level": level}
    for name in rng.choice(list(QUIRKS), rng.integers(1, 7), replace=False).tolist():
        columns[name] = QUIRKS[name](rng.choice([0, 0.8]) * hidden + 0.6 * rng.normal(size=n), rng)
    if rng.random() < 0.2:
        columns["level_f"] = [f"{1.8 * float(cell) + 32:.3f}" for cell in level]
    header = rng.permutation(list(columns)).tolist()
    rows = [[str(columns[name][row]) for name in header] for row in np.argsort(hidden)]
    above = MARGINS[rng.choice(["title", "comment"])] if rng.random() < 0.3 else []
    below = MARGINS["source"] if rng.random() < 0.3 else []
    ragged = [[*rows.pop(), "extra"]] if rng.random() < 0.15 else []
    return Quirky(header, rows, above, below, ragged)
