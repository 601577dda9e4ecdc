"""Durations such as 0:25:03 and 1h 20m, as seconds."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa

from lwfcore.data.cells.arrays import Floats, matching

_CLOCK = r"\d{1,4}:[0-5]\d(?::[0-5]\d)?(?:[.,]\d+)?"
SPELLED_DURATION = (
    rf"-?\d+ days?,? \+?{_CLOCK}|P(?:\d+D)?T(?:[\d.]+[HMS])+"
    r"|(?:\d+(?:\.\d+)? ?(?:days?|hours?|hrs?|h|minutes?|mins?|m|seconds?|secs?|s) ?){1,4}"
)
_NAMES_A_DURATION = re.compile(r"duration|elapsed|length|taken|spent|pace|split|wait|(?<![a-z])lap|runtime", re.I)
_NAMES_A_CLOCK = re.compile(r"start|arriv|depart|clock|stamp|bed|wake|onset|of.?day|[\W_]at$", re.I)


def seconds_of_text(name: str, labels: pa.Array) -> Floats | None:
    """Distinct labels as seconds, NaN where unreadable, if they are durations and not times of day.

    >>> seconds_of_text("run", pa.array(["59:30", "1:02:03", "1h 20m"])).tolist()
    [3570.0, 3723.0, 4800.0]
    >>> seconds_of_text("run", pa.array(["09:30", "14:45"])) is None
    True
    """
    pattern = f"^(?:{_CLOCK}|{SPELLED_DURATION})$"
    if not len(labels) or matching(labels[:: len(labels) // 100 + 1], pattern).mean() <= 0.8:
        return None
    text = pd.Series(labels.to_pylist(), dtype="str").where(matching(labels, pattern))
    if text.dropna().str.fullmatch(_CLOCK).all() and not _NAMES_A_DURATION.search(name):
        first = text.str.replace(":.*", "", regex=True).astype(float).max()
        is_timed = text.str.fullmatch(r"\d+:\d\d[.,]\d+").any()
        if first <= 24 and not is_timed and (first >= 8 or _NAMES_A_CLOCK.search(name)):
            return None
    text = text.str.replace(r"(\d),(\d)", r"\1.\2", regex=True).str.replace(r"^(\d+:[\d.]+)$", r"0:\1", regex=True)
    text = text.str.replace(r"(hr|min|sec)s", r"\1", regex=True)
    return np.asarray(pd.to_timedelta(text, errors="coerce").dt.total_seconds(), dtype=float)
