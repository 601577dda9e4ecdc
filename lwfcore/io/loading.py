"""From a file to an independence test. The page and the command both come this way, so they give the same result."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from lwfcore.arguments import changed_fields, check_choice, check_keywords
from lwfcore.data import Dataset, Screening, screen
from lwfcore.data.findings import Finding
from lwfcore.data.screening import screening_keywords
from lwfcore.errors import DataError, SettingError
from lwfcore.independence import TESTS, FisherZ, IndependenceTest, choose_test
from lwfcore.independence.base import Origin
from lwfcore.io.tables import ReadOptions, Table, read_table
from lwfcore.io.tables.limits import MAX_FILE_BYTES, check_file
from lwfcore.phrases import listing, shorten


@dataclass(frozen=True, eq=False)
class Prepared:
    """A table's test, whose notes start with the reader's, and the screened rows behind it (None for a matrix)."""

    test: IndependenceTest
    dataset: Dataset | None


def load(
    path: str | PathLike[str],
    *,
    test: str = "auto",
    columns: Mapping[str, str] | None = None,
    missing: str = "drop-rows",
    **options: Any,
) -> IndependenceTest:
    """Read a table or a matrix from a file, ready for `learn`.

    Args:
        path: The file, in any format that `lwfcore.io.tables.read_table` reads.
        test, columns, missing: As for `learn`.
        **options: The fields of `lwfcore.io.tables.ReadOptions`, such as `sheet` or a matrix's `n`, and the keywords of
            `lwfcore.data.screen`, such as `weights`. The help of each lists them.

    Returns:
        The independence test on the file's data. Its `notes` say what was left out or guessed.

    Raises:
        DataError: If the file can't be opened, read or learned from, or holds a matrix whose n is not known.
        SettingError: If an option is unknown, has a bad value, or doesn't apply to this file.
    """
    for_reading, for_screening = list(ReadOptions.__dataclass_fields__), screening_keywords()
    check_keywords(options, list(dict.fromkeys(["test", *for_reading, *for_screening])))
    reading = ReadOptions(**{key: value for key, value in options.items() if key in for_reading})
    table = read_table(read_bytes(path), Path(path).name, reading)
    return prepare(table, test, columns, missing, **{key: options[key] for key in for_screening if key in options}).test


def read_bytes(path: str | PathLike[str]) -> bytes:
    """A file's content, unless it is over the size limit."""
    if "\0" in str(path):
        raise DataError("Can't open a file whose name holds a null character; check the name.")
    try:
        check_file(Path(path).stat().st_size)
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)  # a pipe has no size to check beforehand
    except OSError as error:
        raise DataError(f"Can't open {shorten(str(path), 200)}: {(error.strerror or 'unreadable').lower()}.") from None


def prepare(
    table: Table,
    test: str = "auto",
    columns: Mapping[str, str] | None = None,
    missing: str = "drop-rows",
    **screening: Any,
) -> Prepared:
    """Screen a table and choose its test."""
    check_choice("test", test, TESTS)
    if table.is_matrix:
        _refuse_for_a_matrix(screening)
    columns = _without_bookkeeping(table, columns)
    dataset = None if table.is_matrix else screen(table.frame, columns=columns, missing=missing, **screening)
    chosen = _matrix_test(table, test, columns or {}) if dataset is None else choose_test(dataset, test)
    chosen.notes = (*table.notes, *chosen.notes)
    if table.name:
        left_out = {"columns": columns} if table.is_matrix and columns else {}  # a table's are in its `screening`
        chosen.origin = Origin(table.name, changed_fields(table.asked) | left_out)
    return Prepared(chosen, dataset)


def _refuse_for_a_matrix(screening: Mapping[str, Any]) -> None:
    defaults = vars(Screening())
    if given := [name for name, value in screening.items() if value and value != defaults.get(name)]:
        raise SettingError(
            f"This is a correlation or covariance matrix, with no rows to screen; leave out {listing(given)}, "
            "or set the layout to rows."
        )


def _without_bookkeeping(table: Table, columns: Mapping[str, str] | None) -> Mapping[str, str] | None:
    """The choices for the columns, less those that leave out what the reader has left out already."""
    gone = {name for note in table.notes if getattr(note, "kind", "") == "bookkeeping" for name in note.columns}
    if not gone or not isinstance(columns, Mapping):
        return columns
    if wanted := [name for name in columns if name in gone and columns[name] != "ignore"]:
        raise SettingError(f"{shorten(wanted[0])} was left out as a survey's bookkeeping; keep that to use it.")
    return {name: choice for name, choice in columns.items() if name not in gone}


def _matrix_test(table: Table, test: str, columns: Mapping[str, str]) -> FisherZ:
    if table.n is None:
        raise DataError("This is a correlation or covariance matrix, so give n, the number of rows that it came from.")
    if test not in ("auto", "fisher-z"):
        raise SettingError(f"The {test} test needs rows of data, and this is a matrix; use fisher-z.")
    for name, choice in columns.items():
        if name not in table.frame.columns:
            raise SettingError(f"The matrix has no variable named {shorten(name)}.")
        check_choice(f"choice for {shorten(name)} in a matrix", choice, ("numeric", "ignore"))
    ignored = [name for name, choice in columns.items() if choice == "ignore"]
    kept = table.frame.drop(index=ignored, columns=ignored)
    if len(kept) < 2:
        raise DataError("A graph needs at least 2 variables; take some back in.")
    fisher = FisherZ(kept.to_numpy(), table.n, kept.columns)
    fisher.notes = (Finding(f"Left out, as you chose: {listing(ignored)}.", "your-choice", ignored),) if ignored else ()
    return fisher
