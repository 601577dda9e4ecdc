"""Frames for the skeleton phase."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from heapq import merge

from lwfcore.graph import pair
from lwfcore.learning.trace import SkeletonTest, TableRow
from lwfcore.learning.trace.levels import Level
from lwfcore.phrases import braces, brief_set, count, listing, statement
from lwfcore.player.frames import Edge, Frame, Question, Section, View, anchor
from lwfcore.player.narrator import Narrator
from lwfcore.player.suspects import telling_tests

PAPER_COLUMNS = ("(u, v)", "ad(u)", "S", "S ⊆ ad(u)∖{v}?", "Removed?")


def level_section(narrator: Narrator, parts: Sequence[Level], *, every_test: bool) -> Section:
    """One level: an opening frame, then its tests, with the paper's lost tests where they would have come."""
    level, rank = parts[0], {name: place for place, name in enumerate(narrator.result.order)}
    tests = [test for part in parts for test in (part.tests() if every_test else telling_tests(narrator, part))]
    lost = [row for row in level.table() if not row.removed] if level.size else []
    steps = merge(
        _test_frames(narrator, tests),
        (_lost_frame(narrator, row) for row in lost),
        key=lambda frame: (rank[frame.pair[0]], rank[frame.pair[1]]),
    )
    opening = _opening(narrator, level, sum(part.count for part in parts))
    return Section(level.key, *level_titles(level), (opening, *steps), columns_of(narrator), PAPER_COLUMNS)


def columns_of(narrator: Narrator) -> tuple[str, ...]:
    """The headings of a table of tests."""
    return "(u, v)", "ad(u)", "S", *narrator.figure_columns, "Edge"


def suspect_frames(narrator: Narrator, parts: Sequence[Level]) -> list[Frame]:
    """The frames of a level's tests that may be behind an error."""
    tests = (test for part in parts if narrator.errors for test in telling_tests(narrator, part))
    frames = _test_frames(narrator, [test for test in tests if pair(test.u, test.v) in narrator.errors])
    return [frame for frame in frames if frame.wrong or frame.changes]


def level_titles(level: Level) -> tuple[str, str]:
    """A level's title, and the short one for the scrubber."""
    if level.cliques:
        return f"Within cliques, level {level.size}", f"Cliques {level.size}"
    return f"Skeleton, level {level.size}", f"{level.size}"


def _opening(narrator: Narrator, level: Level, tests: int) -> Frame:
    test = (
        f"for each edge u – v, take each set S of {count(level.size, 'node')} from ad(u), the other nodes joined to u. "
        "Test u ⊥ v | S: are they independent once S is known? If so, S “separates” them, and the edge goes."
    )
    if level.size == 0:
        test = "in this first round, or level, test each pair for u ⊥ v, which says that u is independent of v."
        test += " S is empty, written ∅."
        if narrator.has_figures:
            test += f" A test gives a p-value, and p ≥ α = {narrator.result.settings.alpha:g} counts as independent."
    elif level.stable:
        test += " Each ad(u) is frozen until the level ends."
    elif level.cliques:
        test += " Each clique is searched by itself, and an edge goes if any clique loses it."
    elif level.exempt is not None and level.exempt.any():
        test += " Edges that are already certain are passed by."
    return Frame(f"Level {level.size}: {test} It takes {count(tests, 'test')}.", "freeze" if level.stable else "level")


def _test_frames(narrator: Narrator, tests: list[SkeletonTest]) -> Iterator[Frame]:
    wrong = narrator.mistakes([(test.u, test.v, test.given) for test in tests], [test.answer for test in tests])
    for test, mistake in zip(tests, wrong, strict=True):
        frame = frame_of_test(narrator, test, mistake)
        if mistake:
            narrator.explained.add(pair(test.u, test.v))
        predictable = test.answer.independent is not None and (narrator.has_figures or not mistake)
        yield replace(frame, question=_test_question(narrator, test)) if predictable else frame


def frame_of_test(narrator: Narrator, test: SkeletonTest, mistake: str) -> Frame:
    """The frame of one test."""
    u, v, removed = test.u, test.v, test.answer.independent is True
    cells = f"({u}, {v})", brief_set(test.adjacency), braces(test.given)
    outcome = "removed" if removed else "stays" if test.answer.independent is False else "untestable"
    start, there = (f"In the clique {brief_set(test.clique)}, test", " there") if test.clique else ("Test", "")
    return Frame(
        f"{start} {statement(u, v, test.given)}: {narrator.says(test.answer)}, "
        f"so {u} – {v} {'is removed' if removed else 'stays' + there}.",
        "remove" if removed else "test",
        View.ALL if removed else View.TESTS,
        row=(*cells, *narrator.figures(test.answer), outcome),
        paper_row=(*cells, "Yes", "Yes") if removed else (),
        tone="removed" if removed else "",
        pair=(u, v),
        given=test.given,
        changes=(Edge(u, v, mark="removed"),) if removed else (),
        wrong=mistake,
        anchor=anchor(test),
    )


def _test_question(narrator: Narrator, test: SkeletonTest) -> Question:
    claim, edge = statement(test.u, test.v, test.given), f"{test.u} – {test.v}"
    if test.answer.p is None:
        prompt = f"The next test is {claim}. Going by the true graph, what happens to {edge}?"
    else:
        p = " ".join(narrator.says(test.answer).split()[:3])  # without the comparison, which is the student's to make
        prompt = f"The test of {claim} gives {p}, and α = {narrator.result.settings.alpha:g}. What happens to {edge}?"
    return Question(prompt, ("It is removed", "It stays"), 0 if test.answer.independent else 1)


def _lost_frame(narrator: Narrator, row: TableRow) -> Frame:
    u, v, given, adjacency = row.u, row.v, braces(row.given), brief_set(row.adjacency)
    absent = [name for name in row.given if name not in row.adjacency]
    cells = f"({u}, {v})", adjacency, given
    would = f"A test would say {statement(u, v, row.given)}"
    prompt = f"{would}, and it is the turn of ({u}, {v}). What happens to {u} – {v} now?"
    return Frame(
        f"{would}, but {listing(absent)} {'is' if len(absent) == 1 else 'are'} not in "
        f"ad({u}) = {adjacency}, so it is not tried from {u}.",
        "subset",
        row=(*cells, *narrator.figures(None), "not tried"),
        paper_row=(*cells, "Yes" if row.within else "No", "No"),
        tone="differs",
        pair=(u, v),
        given=row.given,
        question=Question(prompt, ("It is removed", "It stays"), 1),
        anchor=anchor(row),
    )
