"""Dates and times in SPSS, Stata and SAS files, which store them as numbers under a format."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from lwfcore.data.findings import Finding
from lwfcore.data.names import name_list

_DAY = 86_400
_SPSS = {
    r"(?:[AEJS]?DATE|DATETIME|YMDHMS|QYR|MOYR|WKYR)[\d.]*": ("1582-10-14", 1),
    r"[DM]?TIME[\d.]*": (None, 1),
}
_STATA = {r"%-?t[cC]H.*": (None, 0.001), r"%-?t[cC].*": ("1960-01-01", 0.001), r"%-?t?d.*": ("1960-01-01", _DAY)}
_SAS = {
    r"(?:TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|(?:[BE]|IS)8601(?:TM|TZ|LZ|TX)|NLTIM(?:E|AP))[\d.]*": (None, 1),
    r"(?:DATETIME|DATEAMPM|MDYAMPM|DT(?:DATE|MONYY|WKDATX|YEAR|YYQC))[\d.]*": ("1960-01-01", 1),
    r"(?:(?:[BE]|IS)8601(?:D[NTXZ]|LX)|NLDATM[A-Z]*)[\d.]*": ("1960-01-01", 1),
    r"(?:DATE|DAY|(?:DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|DOWNAME|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?"
    r"|WEEK(?:DATE|DATX|DAY|[UVW])|WORDDAT[EX]|YEAR|YYMON|(?:[BE]|IS)8601DA|NLDATE[A-Z]*|EURDF[A-Z]+)[\d.]*": (
        "1960-01-01",
        _DAY,
    ),
}
_FORMATS: dict[str, Mapping[str, tuple[str | None, float]]] = {
    "sav": _SPSS,
    "por": _SPSS,
    "dta": _STATA,
    "sas7bdat": _SAS,
    "xport": _SAS,
}
"""For each program's own formats, the day that they count from (None for a time of day), and their unit in seconds."""
_EARLIEST, _LATEST = np.datetime64("0001-01-01"), np.datetime64("9999-12-31")


def time_format(written: str | None, kind: str) -> tuple[str | None, float] | None:
    """What a format counts from and in, if it is one for dates or times.

    >>> time_format("TIMEAMPM8.", "xport"), time_format("%td", "dta"), time_format("YESNO.", "xport")
    ((None, 1), ('1960-01-01', 86400), None)
    """
    found = (meaning for pattern, meaning in _FORMATS[kind].items() if re.fullmatch(pattern, written or "", re.I))
    return next(found, None)


def convert_dates(frame: pd.DataFrame, formats: Mapping[str, str | None], kind: str) -> list[Finding]:
    """Make dates of a frame's columns of dates, and seconds of its times. One that no calendar has becomes a gap."""
    beyond = []
    for name in frame:
        if frame[name].dtype.kind not in "iuf" or not (meaning := time_format(formats.get(name), kind)):
            continue
        origin, seconds = meaning[0], frame[name].to_numpy(float) * meaning[1]
        if origin is None:
            frame[name] = seconds
            continue
        start = np.datetime64(origin, "ms")
        low, high = ((limit - start) / np.timedelta64(1, "s") for limit in (_EARLIEST, _LATEST))
        fits = (seconds >= low) & (seconds <= high + _DAY)
        stamps = start + np.rint(np.where(fits, seconds, 0) * 1000).astype("timedelta64[ms]")
        frame[name] = pd.Series(stamps, frame.index).where(fits)
        if (np.isfinite(seconds) & ~fits).any():
            beyond.append(name)
    words = f"In {name_list(beyond)}, dates beyond the years 1 to 9999 count as missing."
    return [Finding(words, "date-out-of-range", beyond)] if beyond else []
