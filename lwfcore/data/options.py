"""The user's say in screening: `Screening` has the keywords that checks share, and an `Option` is one check's own."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from math import isfinite
from typing import Any, Literal, Self

import numpy as np

from lwfcore.arguments import check_choice, check_keywords
from lwfcore.data.cells.text import label_of
from lwfcore.data.names import check_known, name_of
from lwfcore.errors import SettingError
from lwfcore.phrases import shorten

CHOICES = ("numeric", "categorical", "ignore", "ordinal")
MISSING_RULES = ("drop-rows", "test-wise", "em")


@dataclass(frozen=True)
class Screening:
    """The keywords of `screen`, which `learn` and `load` pass on.

    Making one checks nothing. `Screening.checked` does that.

    Attributes:
        columns: 'numeric', 'ordinal', 'categorical' or 'ignore', by name. A column set here is not second-guessed.
        missing: 'drop-rows', 'test-wise', or 'em' to use every row through an estimate of the correlations.
        levels: By name, a column's answers from lowest to highest, which makes it ordinal.
        missing_codes: By name, the values that mean "missing" in a column, or under '*' in all. An empty list says that
            there are none.
        weights: The column that says how many rows each row stands for.
        subject: The column that says whose repeated measures a row holds.
        repeats: With `subject`: 'mean' for one row a subject, or 'centre' to take each subject's mean out.
        transpose: Whether the variables are in rows.
        merge_rare: The columns whose rare labels become one.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    missing: str = "drop-rows"
    levels: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    missing_codes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    weights: str | None = None
    subject: str | None = None
    repeats: str = "mean"
    transpose: bool = False
    merge_rare: Sequence[str] = ()

    @classmethod
    def checked(cls, **given: Any) -> Self:
        """The fields given as keywords, with names as text and values fit for JSON. A bad one raises `SettingError`."""
        check_keywords(given, list(cls.__dataclass_fields__))
        raw = cls(**{key: value for key, value in given.items() if value is not None or key == "missing"})
        check_choice("rule for missing values", raw.missing, MISSING_RULES)
        check_choice("rule for repeats", raw.repeats, ("mean", "centre"))
        if not isinstance(raw.transpose, bool | np.bool_):
            raise SettingError(f"transpose must be true or false, not {shorten(repr(raw.transpose))}.")
        columns = _by_name(
            raw.columns, "The column choices must map each name to numeric, ordinal, categorical or ignore."
        )
        for name, choice in columns.items():
            check_choice(f"choice for {shorten(name)}", choice, CHOICES)
        levels = _by_name(raw.levels, "levels must map a column's name to its answers, from lowest to highest.")
        codes = _by_name(raw.missing_codes, "missing_codes must map a column's name, or '*' for all, to a list.")
        options = cls(
            columns,
            raw.missing,
            {name: _values(f"The levels of {shorten(name)}", each, ordered=True) for name, each in levels.items()},
            {name: _values(f"The missing codes of {shorten(name)}", each) for name, each in codes.items()},
            None if raw.weights is None else name_of(raw.weights),
            None if raw.subject is None else name_of(raw.subject),
            raw.repeats,
            bool(raw.transpose),
            list(dict.fromkeys(map(name_of, _values("merge_rare", raw.merge_rare)))),
        )
        options._check_together()
        return options

    def _check_together(self) -> None:
        for name in self.levels:
            times = Counter(self.levels_of(name))
            if len(times) < 2 or max(times.values()) > 1:
                raise SettingError(f"The levels of {shorten(name)} must list at least 2 answers, and each only once.")
        if self.subject is None and self.repeats != "mean":
            raise SettingError("repeats needs a subject: the column that says whose row each is.")
        if self.subject is not None and self.weights is not None:
            raise SettingError("weights and subject can't be used together, as a counted row is no one subject's.")
        for name in self.merge_rare:
            if name in self.levels or self.columns.get(name) in ("numeric", "ordinal"):
                raise SettingError(f"merge_rare is for categories, and {shorten(name)} is set to have an order.")

    def check_names(self, names: Collection[str]) -> None:
        """Raise `SettingError` if an option mentions a column other than these."""
        named = {*self.columns, *self.levels, *self.missing_codes.keys() - {"*"}, *self.merge_rare}
        named.update(name for name in (self.weights, self.subject) if name is not None)
        check_known(named, names)

    def levels_of(self, name: str) -> list[str]:
        """A column's levels as labels."""
        return [label_of(level) for level in self.levels[name]]

    def codes_of(self, name: str) -> list[str]:
        """A column's declared codes as labels. Its own empty list overrules those for all columns."""
        own = self.missing_codes.get(name)
        return [] if own == [] else [label_of(code) for code in (*(own or ()), *self.missing_codes.get("*", ()))]

    def finds_codes(self, name: str) -> bool:
        """Whether codes are sought in a column: not if it has a list of its own, or if all are said to have none."""
        return name not in self.missing_codes and self.missing_codes.get("*") != []

    def recorded(self) -> dict[str, Any]:
        """`columns`, `missing`, and the other options that are not at their defaults."""
        usual = vars(Screening(merge_rare=[]))
        return {key: value for key, value in vars(self).items() if key in ("columns", "missing") or value != usual[key]}


@dataclass(frozen=True)
class Option:
    """A keyword that a check declares. That makes it a flag of the command, and a control on the page, too."""

    name: str
    takes: Literal["switch", "column", "columns"]
    help: str
    """One short line, for the command's help and the control's label."""

    @property
    def default(self) -> Any:
        """Its value when it isn't set."""
        return {"switch": False, "column": None, "columns": []}[self.takes]

    def checked(self, value: Any) -> Any:
        """The value with names as text, fit for JSON. Anything else is refused."""
        if value is None:
            return self.default
        if self.takes == "column":
            if isinstance(value, list | Set | Mapping):
                raise SettingError(f"{self.name} takes one column, not {shorten(repr(value))}.")
            return name_of(value)
        if self.takes == "columns":
            return list(dict.fromkeys(map(name_of, _values(self.name, value))))
        if not isinstance(value, bool | np.bool_):
            raise SettingError(f"{self.name} must be true or false, not {shorten(repr(value))}.")
        return bool(value)

    def columns(self, value: Any) -> list[str]:
        """The columns that a value names."""
        if self.takes == "column" and value is not None:
            return [value]
        return list(value) if self.takes == "columns" else []


def _by_name(given: Any, complaint: str) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise SettingError(complaint)
    return {name_of(name): value for name, value in given.items()}


def _values(what: str, given: Any, ordered: bool = False) -> list[Any]:
    is_list = (
        isinstance(given, Iterable)
        and not isinstance(given, str | bytes | Mapping)
        and getattr(given, "ndim", None) != 0
    )
    if not is_list or (ordered and isinstance(given, Set)):
        raise SettingError(f"{what} must be a list, not {shorten(repr(given))}.")
    values = [value.item() if isinstance(value, np.number | np.bool_) else value for value in given]
    if any(value is None or (isinstance(value, float) and not isfinite(value)) for value in values):
        raise SettingError(f"{what} can't include None, NaN or an infinity, which are always missing.")
    plain = [value if type(value) in (int, float, bool) else name_of(value) for value in values]
    return sorted(plain, key=str) if isinstance(given, Set) else plain
