"""Frames for the skeleton phase."""

from collections.abc import Iterator
from dataclasses import replace
from heapq import merge

from lwfcore.drawing.film.frames import MOST_QUESTIONS, Frame, Question, Section, View, anchor
from lwfcore.drawing.film.telling import Telling
from lwfcore.drawing.picture import Edge
from lwfcore.learning.trace import SkeletonTest, TableRow
from lwfcore.phrases import braces, count, listing, statement

PAPER_COLUMNS = ("(u, v)", "ad(u)", "S", "S ⊆ ad(u)∖{v}?", "Removed?")
ASK_EVERY = 7
"""Of the tests that change nothing, "predict first" stops at one in so many."""


def level_section(telling: Telling, level: int, *, every_test: bool) -> Section:
    """One level: an opening frame, then its tests, with the paper's lost tests where they would have come."""
    result = telling.result
    tests = list(result.trace.skeleton_tests(level, removals_only=not every_test))
    lost = [row for row in result.trace.paper_table(level) if not row.removed] if level else []
    wrong = telling.mistakes([(test.u, test.v, test.given) for test in tests], [test.answer for test in tests])
    rank = {name: place for place, name in enumerate(result.order)}
    steps = merge(
        _test_frames(telling, tests, wrong),
        (_lost_frame(telling, row) for row in lost),
        key=lambda frame: (rank[frame.pair[0]], rank[frame.pair[1]]),
    )
    opening = _opening(telling, level)
    columns = ("(u, v)", "ad(u)", "S", *telling.figure_columns, "Edge")
    return Section(f"level-{level}", f"Skeleton, level {level}", str(level), (opening, *steps), columns, PAPER_COLUMNS)


def skipped_section(level: int, removed: int, changes: tuple[Edge, ...]) -> Section:
    """A level of a long run, shown as one step."""
    sentence = f"Level {level} removes {count(removed, 'edge')}: too many to show one by one."
    return Section(
        f"level-{level}", f"Skeleton, level {level}", str(level), (Frame(sentence, "level", changes=changes),)
    )


def _opening(telling: Telling, level: int) -> Frame:
    stable, tests = telling.result.settings.method.stable, telling.result.trace.tests_per_level[level]
    if level == 0:
        first = "Level 0: for each pair, test u ⊥ v, which says that u is independent of v."
        return Frame(f"{first} It takes {count(tests, 'test')}.", "freeze" if stable else "level")
    sets = f"each set S of {count(level, 'node')} from ad(u)"
    frozen = " The adjacency sets are frozen until the level ends." if stable else ""
    sentence = f"Level {level}: test u ⊥ v | S for each edge, given {sets}.{frozen} It takes {count(tests, 'test')}."
    return Frame(sentence, "freeze" if stable else "level")


def _test_frames(telling: Telling, tests: list[SkeletonTest], wrong: list[str]) -> Iterator[Frame]:
    asked = 0
    for number, (test, mistake) in enumerate(zip(tests, wrong, strict=True)):
        frame = _test_frame(telling, test, mistake)
        predictable = test.answer.independent is not None and (telling.has_figures or not mistake)
        if predictable and asked < MOST_QUESTIONS and (test.answer.independent or number % ASK_EVERY == 0):
            frame, asked = replace(frame, question=_test_question(telling, test)), asked + 1
        yield frame


def _test_frame(telling: Telling, test: SkeletonTest, mistake: str) -> Frame:
    u, v, removed = test.u, test.v, test.answer.independent is True
    cells = f"({u}, {v})", _brief(test.adjacency), braces(test.given)
    outcome = "removed" if removed else "stays" if test.answer.independent is False else "untestable"
    return Frame(
        f"Test {statement(u, v, test.given)}: {telling.says(test.answer)}, "
        f"so {u} – {v} {'is removed' if removed else 'stays'}.",
        "remove" if removed else "test",
        View.ALL if removed else View.TESTS,
        row=(*cells, *telling.figures(test.answer), outcome),
        paper_row=(*cells, "Yes", "Yes") if removed else (),
        tone="removed" if removed else "",
        pair=(u, v),
        given=test.given,
        changes=(Edge(u, v, mark="removed"),) if removed else (),
        wrong=mistake,
        anchor=anchor(test),
    )


def _test_question(telling: Telling, test: SkeletonTest) -> Question:
    claim, edge = statement(test.u, test.v, test.given), f"{test.u} – {test.v}"
    if test.answer.p is None:
        prompt = f"The next test is {claim}. Going by the true graph, what happens to {edge}?"
    else:
        p = " ".join(telling.says(test.answer).split()[:3])  # without the comparison, which is the student's to make
        prompt = f"The test of {claim} gives {p}, and α = {telling.result.settings.alpha:g}. What happens to {edge}?"
    why = telling.separation_reason(test.u, test.v, test.given)
    return Question(prompt, ("It is removed", "It stays"), 0 if test.answer.independent else 1, why)


def _lost_frame(telling: Telling, row: TableRow) -> Frame:
    u, v, given, adjacency = row.u, row.v, braces(row.given), _brief(row.adjacency)
    absent = [name for name in row.given if name not in row.adjacency]
    cells = f"({u}, {v})", adjacency, given
    prompt = f"{given} would separate {u} and {v}, and it is the turn of ({u}, {v}). What happens to {u} – {v} now?"
    return Frame(
        f"{given} would separate {u} and {v}, but {listing(absent)} {'is' if len(absent) == 1 else 'are'} not in "
        f"ad({u}) = {adjacency}, so it is not tried from {u}.",
        "subset",
        row=(*cells, *telling.figures(None), "not tried"),
        paper_row=(*cells, "Yes" if row.within else "No", "No"),
        tone="differs",
        pair=(u, v),
        given=row.given,
        question=Question(prompt, ("It is removed", "It stays"), 1),
        anchor=anchor(row),
    )


def _brief(names: tuple[str, ...], most: int = 8) -> str:
    return braces(names if len(names) <= most else (*names[:3], f"… {len(names) - 3} more"))
