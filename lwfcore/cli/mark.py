"""`lwfcore mark`."""

import argparse
import csv
import io
import sys
from collections import Counter
from pathlib import Path

from lwfcore.classroom.exercises import warning
from lwfcore.classroom.practice.answers import MOST_BYTES, Answers
from lwfcore.cli.output import check_writable, starts_a_file, write
from lwfcore.errors import FormatError, SettingError
from lwfcore.escaping import BYTE_ORDER_MARK, spreadsheet_text
from lwfcore.phrases import count


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options."""
    parser.add_argument("folder", type=Path, help="holds the students' .json files, at any depth; or one such file")
    parser.add_argument("--output", "-o", metavar="FILE", help="write the CSV here, not to standard output")


def run(options: argparse.Namespace) -> None:
    """A row for each file. One that can't be marked gets its reason, and doesn't stop the others."""
    folder: Path = options.folder
    paths = [folder] if folder.is_file() else sorted(p for p in folder.rglob("*") if p.suffix.lower() == ".json")
    if not paths:
        raise SettingError(f"There are no .json files in {folder}." if folder.is_dir() else f"There is no {folder}.")
    for path in paths:
        check_writable(options.output, str(path))
    rows = [{"file": path.name if path == folder else str(path.relative_to(folder))} | _row(path) for path in paths]
    _note_repeats([row for row in rows if "exercise" in row])
    columns = ["file", "student", "exercise", "attempt", "score", "out of"]
    columns += [*dict.fromkeys(key for row in rows for key in row if key.startswith("q")), "note"]
    writer = csv.DictWriter(text := io.StringIO(), columns, lineterminator="\n")
    if starts_a_file(options.output):  # a program at the end of a pipe would take the mark for part of "file"
        text.write(BYTE_ORDER_MARK)
    writer.writeheader()
    writer.writerows({key: spreadsheet_text(value) for key, value in row.items()} for row in rows)
    write(text.getvalue().encode(errors="replace"), options.output)
    if words := warning():
        print(f"Warning: {words}", file=sys.stderr)
    if unmarked := sum("score" not in row for row in rows):
        print(f"lwfcore: {count(unmarked, 'file')} could not be marked; the last column says why.", file=sys.stderr)


def _note_repeats(rows: list[dict[str, str]]) -> None:
    """A number is meant for one student, but a whole class shares an exercise on the lecturer's own graph."""
    keys = [(row["exercise"], "" if row["exercise"].isdigit() else row["student"].casefold()) for row in rows]
    times = Counter(keys)
    for row, key in zip(rows, keys, strict=True):
        if times[key] > 1:
            row["note"] = f"{times[key]} files have this exercise{'' if row['exercise'].isdigit() else ' and student'}."


def _row(path: Path) -> dict[str, str]:
    try:
        with path.open("rb") as file:
            answers = Answers.from_json(file.read(MOST_BYTES + 1))
    except FormatError as error:
        return {"note": str(error)}
    except OSError as error:
        return {"note": f"It can't be read: {(error.strerror or 'unreadable').lower()}."}
    marks = answers.marks
    row = {"student": answers.student, "exercise": answers.exercise.name, "attempt": answers.attempt}
    row |= {"score": marks.count(True), "out of": len(marks)}
    row |= {f"q{place}": "" if mark is None else int(mark) for place, mark in enumerate(marks, 1)}
    return {key: str(value) for key, value in row.items()}
