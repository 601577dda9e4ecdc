"""A run as a film for the player: frames of changes, sentences and table rows."""

from itertools import islice

import numpy as np

from lwfcore.drawing.film.ending import h_star_section, largest_section, pattern_section
from lwfcore.drawing.film.frames import Film, Frame, Section
from lwfcore.drawing.film.skeleton import level_section, skipped_section
from lwfcore.drawing.film.telling import Telling
from lwfcore.drawing.film.votes import votes_section
from lwfcore.drawing.picture import Edge
from lwfcore.errors import SettingError
from lwfcore.graph import ChainGraph
from lwfcore.learning import Result, Settings
from lwfcore.learning.trace.skeleton import level_start
from lwfcore.phrases import count, listing, many
from lwfcore.scenario import MOST_NODES

__all__ = ["Film", "film"]

MOST_TESTS = 8000
"""A film holds this many tests of the skeleton phase. The levels that don't fit show only the paper's rows."""
MOST_REMOVALS = 1500
"""A level that removes more edges than this is one step."""
MOST_COMPLEX_TESTS = 40_000
MOST_BALLOTS = 1500
_ADJACENCY = "The adjacency set ad(u) holds the nodes that are joined to u."


def film(result: Result, truth: ChainGraph | None = None) -> Film:
    """The film of a run. With the true graph, wrong judgments are marked.

    >>> from lwfcore import learn
    >>> from lwfcore.classroom.examples import example
    >>> run = film(learn(example("example-1").test(), algorithm="opc"))
    >>> next(frame.sentence for frame in run.frames if frame.changes)
    'Test a ⊥ d | {b, c}: judged independent, so a – d is removed.'
    """
    if len(result.nodes) > MOST_NODES:
        raise SettingError(f"The player shows up to {MOST_NODES} variables, and this run has {len(result.nodes):,}.")
    telling, notes = Telling(result, truth), list[str]()
    start, levels = _levels(telling, notes)
    label = result.settings.method.label
    sentence = f"{label[0].upper()}{label[1:]} starts from the complete graph, where every pair is joined by a line."
    opening = Frame(f"{sentence} {'Here it is after level 0.' if start is not None else _ADJACENCY}", "start")
    sections = (
        Section("start", "Start", "", (opening,)),
        *levels,
        _votes(telling, notes),
        h_star_section(telling),
        pattern_section(telling),
        largest_section(telling),
    )
    stable = result.settings.method.stable
    return Film(result.nodes, result.order, stable, _pseudocode(result.settings), sections, start, tuple(notes))


def _levels(telling: Telling, notes: list[str]) -> tuple[tuple[Edge, ...] | None, list[Section]]:
    result, room = telling.result, MOST_TESTS
    start, sections, shortened = None, [], []
    for level, tests in enumerate(result.trace.tests_per_level):
        after = level_start(result.run, level + 1)
        gone = np.triu(level_start(result.run, level) & ~after)
        if gone.sum() <= MOST_REMOVALS:
            sections.append(level_section(telling, level, every_test=tests <= room))
        else:  # level 0 may remove tens of thousands, so there the film starts from what is left
            start = _edges(result, np.triu(after), "plain") if level == 0 else start
            sections.append(skipped_section(level, int(gone.sum()), _edges(result, gone, "removed") if level else ()))
            notes.append(f"Level {level} is shown as one step.")
            continue
        if tests > room:
            shortened.append(str(level))
        else:
            room -= tests
    if shortened:
        notes.append(
            f"The skeleton phase makes {many(sum(result.trace.tests_per_level))} tests, so those that change nothing "
            f"are left out at {'levels' if len(shortened) > 1 else 'level'} {listing(shortened)}."
        )
    return start, sections


def _edges(result: Result, pairs: np.ndarray, mark: str) -> tuple[Edge, ...]:
    return tuple(Edge(result.nodes[u], result.nodes[v], mark=mark) for u, v in np.argwhere(pairs).tolist())


def _votes(telling: Telling, notes: list[str]) -> Section:
    result = telling.result
    trace = result.trace
    if trace.complex_tests_bound <= MOST_COMPLEX_TESTS:
        ballots = [ballot for poll in trace.polls() for ballot in poll.ballots]
        return votes_section(telling, ballots, unfoldable=len(ballots) <= MOST_BALLOTS)
    rank = {name: place for place, name in enumerate(result.order)}
    pairs = sorted({(u, v) for u, _, v in trace.votes}, key=lambda ends: (rank[ends[0]], rank[ends[1]]))
    affordable = MOST_COMPLEX_TESTS * len(rank) ** 2 // trace.complex_tests_bound
    cast = (ballot for poll in trace.polls(pairs[:affordable]) for ballot in poll.ballots if ballot.outcome == "vote")
    ballots = list(islice(cast, MOST_BALLOTS))
    first = "" if len(ballots) == len(trace.votes) else f"the first {len(ballots):,} of "
    notes.append(f"Of the complex phase's tests, only {first}the {count(len(trace.votes), 'vote')} are shown.")
    return votes_section(telling, ballots, unfoldable=False)


def _pseudocode(settings: Settings) -> tuple[tuple[str, int, str], ...]:
    stable, found, (low, _) = settings.method.stable, settings.method.voting == "found", settings.thresholds
    return (
        ("start", 0, "H ← the complete graph"),
        ("level", 0, "for level i = 0, 1, …"),
        *([("freeze", 1, "freeze every ad(u)")] if stable else []),
        ("subset", 1, "for (u, v) in H, S ⊆ ad(u)∖{v}, |S| = i"),
        ("test", 2, "if u ⊥ v | S"),
        ("remove", 3, "remove u – v and keep S"),
        ("poll", 0, "for (u, v) not in H, w in ad(u)"),
        ("vote", 1, "if S + w connects u, v: vote u → w" if found else f"if share ≤ {low:g}%: vote u → w"),
        ("orient", 0, "H* ← H, oriented by the " + ("votes" if settings.complex_rule == "paper" else "matched votes")),
        ("pattern", 0, "keep only the arrows of complexes"),
        ("largest", 0, "extend to the largest chain graph"),
    )
