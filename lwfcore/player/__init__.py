"""A run as a film for the player: frames of changes, sentences and table rows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby, islice, takewhile

import numpy as np

from lwfcore.errors import SettingError
from lwfcore.graph import ChainGraph, pair
from lwfcore.learning import Phase, Result
from lwfcore.learning.trace import in_order
from lwfcore.learning.trace.events import Event
from lwfcore.learning.trace.levels import Level
from lwfcore.learning.trace.voting import Voting
from lwfcore.phrases import count, listing, many, sentence
from lwfcore.player.ending import h_star_section, largest_section, pattern_section
from lwfcore.player.frames import Edge, Film, Frame, Section
from lwfcore.player.narrator import Narrator
from lwfcore.player.pseudocode import pseudocode, python_of
from lwfcore.player.questions import balanced
from lwfcore.player.skeleton import columns_of, level_section, level_titles, suspect_frames
from lwfcore.player.steps import changes_of, pairs_of, phase_section
from lwfcore.player.summary import summary_section
from lwfcore.player.votes import votes_section

__all__ = ["Film", "film"]

MOST_NODES = 500
MOST_TESTS = 8000
"""A film holds this many tests of the skeleton phase. The levels that don't fit show only the paper's rows."""
MOST_REMOVALS = 1500
"""A phase that changes more edges than this is one step."""
MOST_ORDERED_REMOVALS = 10_000
"""The same for the levels after level 0. The ordering acts in these, so an explanation may point at any removal."""
MOST_COMPLEX_TESTS = 40_000
MOST_BALLOTS = 1500
_STARTS = {
    "complete": "the complete graph, where every pair is joined by a line. Tests of independence will remove lines. "
    "ad(u) stands for the nodes that are still joined to a node u.",
    "empty": "a graph with no edges.",
}


def film(result: Result, truth: ChainGraph | None = None, *, skeleton_only: bool = False) -> Film:
    """The film of a run: the frames that the player steps through.

    Args:
        result: The run, as `learn` returns it.
        truth: The true graph, on the same variables. With it, wrong judgments are marked.
        skeleton_only: Whether to stop at the skeleton.

    Returns:
        The `Film`. That of a long run leaves some steps out, and its `notes` say which.

    Raises:
        SettingError: If the run has over 500 variables.
        GraphError: If the truth has a node that the run lacks, or is neither a chain graph nor the pattern of one.

    >>> from lwfcore import learn
    >>> from lwfcore.classroom.examples import example
    >>> run = film(learn(example("example-1").test(), algorithm="opc"))
    >>> next(frame.sentence for frame in run.frames if frame.changes)
    'Test a ⊥ d | {b, c}: judged independent, so a – d is removed.'
    """
    if len(result.nodes) > MOST_NODES:
        raise SettingError(f"The player shows up to {MOST_NODES} variables, and this run has {len(result.nodes):,}.")
    narrator, notes = Narrator(result, truth, skeleton_only), list[str]()
    opening, sections = f"{sentence(result.settings.method.label)} starts from", list(_sections(narrator, notes))
    start: tuple[Edge, ...] | None = None if result.start == "complete" else ()
    words = _STARTS[result.start]
    if start is None and len(gone := sections[0].frames[0].changes) > MOST_REMOVALS:
        # That may be tens of thousands of edges, so the film starts from what is left.
        pairs = {frozenset(edge[:2]) for edge in gone}
        start = tuple(Edge(u, v) for u, v in combinations(result.nodes, 2) if frozenset((u, v)) not in pairs)
        whole, *suspects = sections[0].frames
        sections[0] = replace(sections[0], frames=(replace(whole, changes=()), *suspects))
        words = f"{words} Here it is after the first phase."
    first = Section("start", "Start", "", (Frame(f"{opening} {words}", "start"),))
    later = () if skeleton_only else (pattern_section(narrator), largest_section(narrator))
    played = balanced(narrator, [first, *sections, *later])
    every = *played, summary_section(narrator, played)
    method, code, python = result.settings.method, pseudocode(result), python_of(result)
    if skeleton_only:
        code = tuple(takewhile(lambda line: line[0] not in ("poll", "pattern"), code))
    own_steps = not (method.voting or result.trace.levels)
    return Film(result.nodes, result.order, method.stable, code, every, start, tuple(notes), python, own_steps)


def _sections(narrator: Narrator, notes: list[str]) -> Iterator[Section]:
    trace, room, shortened = narrator.result.trace, MOST_TESTS, []
    for _, group in groupby(trace.phases, lambda phase: phase.key or id(phase)):
        phase, *more = group
        if isinstance(phase, Voting) and narrator.skeleton_only:
            break
        if isinstance(phase, Voting):
            yield _votes(narrator, phase, notes)
        elif phase.key == "h-star":
            yield h_star_section(narrator)
        elif isinstance(phase, Phase):
            events = [event for part in (phase, *more) for event in part]
            if len(events) <= MOST_REMOVALS:
                yield phase_section(narrator, phase, events)
            else:
                yield _phase_in_one_step(narrator, phase, events, notes)
        elif len(gone := _removed(parts := [phase, *(part for part in more if isinstance(part, Level))])) > (
            MOST_ORDERED_REMOVALS if phase.size else MOST_REMOVALS
        ):
            section = Section(
                phase.key, *level_titles(phase), (*suspect_frames(narrator, parts),), columns_of(narrator)
            )
            yield _one_step(section, f"Level {phase.size}", "level", gone, notes)
        else:
            every_test = (tests := sum(part.count for part in parts)) <= room
            room -= tests * every_test
            shortened += [] if every_test else [str(phase.size)]
            yield level_section(narrator, parts, every_test=every_test)
    if shortened:
        notes.insert(
            sum("one step" in note for note in notes),
            f"The skeleton phase makes {many(sum(trace.tests_per_level))} tests, so those that change nothing "
            f"are left out at {'levels' if len(shortened) > 1 else 'level'} {listing(dict.fromkeys(shortened))}.",
        )


def _removed(parts: Sequence[Level]) -> list[Edge]:
    gone = ((part.names, ends) for part in parts for ends in np.argwhere(np.triu(part.start & ~part.end)).tolist())
    return [Edge(names[u], names[v], mark="removed") for names, (u, v) in gone]


def _phase_in_one_step(narrator: Narrator, phase: Phase, events: Sequence[Event], notes: list[str]) -> Section:
    pairs = narrator.errors.keys() | {pair(u, v) for u, v, _ in narrator.suspect_ballots}
    suspects = [event for event in events if not pairs.isdisjoint(pairs_of(event))]
    section, changes = phase_section(narrator, phase, suspects), [e for event in events for e in changes_of(event)]
    name = f"The phase “{phase.title}”"
    return _one_step(replace(section, frames=section.frames[1:]), name, section.key, changes, notes)


def _one_step(suspects: Section, name: str, line: str, changes: list[Edge], notes: list[str]) -> Section:
    """All of a phase's changes at once. The steps that may be behind an error follow, and change nothing more."""
    notes.append(f"{name} is shown as one step.")
    words = f"{name} changes {count(len(changes), 'edge')}: too many to show one by one."
    words = words if changes else f"{name} has too many steps to show one by one."
    words += " The steps that follow look back at those that bear on an error." * bool(suspects.frames)
    again = (replace(frame, lit=frame.lit or frame.changes, changes=(), question=None) for frame in suspects.frames)
    return replace(suspects, frames=(Frame(words, line, changes=tuple(changes)), *again))


def _votes(narrator: Narrator, voting: Voting, notes: list[str]) -> Section:
    if voting.most_tests <= MOST_COMPLEX_TESTS:
        ballots = [ballot for poll in voting for ballot in poll.ballots]
        return votes_section(narrator, ballots, unfoldable=len(ballots) <= MOST_BALLOTS)
    pairs = in_order({(u, v) for u, _, v in voting.votes}, voting.order)
    polls = voting.polls(pairs[: MOST_COMPLEX_TESTS * len(voting.order) ** 2 // voting.most_tests])
    ballots = list(islice((each for poll in polls for each in poll.ballots if each.outcome == "vote"), MOST_BALLOTS))
    first = "" if len(ballots) == len(voting.votes) else f"the first {len(ballots):,} of "
    notes.append(f"Of the complex phase's tests, only {first}the {count(len(voting.votes), 'vote')} are shown.")
    suspects = narrator.suspect_ballots
    polled = {(u, v) for u, v, _ in suspects if voting.depth is not None or voting.separating_set(u, v) is not None}
    polls = voting.polls(in_order(polled, voting.order))
    ballots += [each for poll in polls for each in poll.ballots if (each.u, each.v, each.w) in suspects]
    rank = {name: place for place, name in enumerate(voting.order)}
    ranked = {(rank[each.u], rank[each.v], rank[each.w]): each for each in ballots}
    return votes_section(narrator, [ranked[key] for key in sorted(ranked)], unfoldable=False)
