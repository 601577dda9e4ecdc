"""Frames for the decisions that a learner gives in its own words."""

from collections.abc import Sequence
from dataclasses import replace

from lwfcore.graph import Pair, pair
from lwfcore.learning.trace import Phase, SkeletonTest, Step
from lwfcore.learning.trace.events import Event
from lwfcore.phrases import listing
from lwfcore.player.frames import Edge, Frame, Section, View, anchor
from lwfcore.player.narrator import Narrator
from lwfcore.player.skeleton import frame_of_test

_SIGNS = {"->": "{} → {}", "-": "{} – {}", None: "{} – {} goes"}


def phase_section(narrator: Narrator, phase: Phase, events: Sequence[Event]) -> Section:
    """A frame for each step or test of a phase."""
    key, shown = phase.key or phase.title, [event for event in events if isinstance(event, Step | SkeletonTest)]
    queries = {place: query for place, event in enumerate(shown) if (query := _query(event))}
    answers = [answer for place in queries if (answer := shown[place].answer)]
    wrong = dict(zip(queries, narrator.mistakes(list(queries.values()), answers), strict=True))
    frames = [_frame(narrator, key, event, wrong.get(place, "")) for place, event in enumerate(shown)]
    opening = Frame(phase.opening or f"{phase.title}.", key)
    columns: tuple[str, ...] = phase.columns or ("Step",)
    if narrator.result.settings.method.scored:
        frames = list(map(_as_move, frames))
        columns = ("Move", "Score falls by") if any(len(frame.row) > 1 for frame in frames) else columns
    return Section(key, phase.title, key if key.isupper() else key.capitalize(), (opening, *frames), columns)


def _as_move(frame: Frame) -> Frame:
    """A search tests nothing: the nodes that its step names are those that moved, and its row has the move's gain."""
    return replace(frame, pair=(), given=(), moved=frame.given)


def changes_of(event: Event) -> tuple[Edge, ...]:
    """What a step or a test does to the graph."""
    if isinstance(event, SkeletonTest) and event.answer.independent:
        return (Edge(event.u, event.v, mark="removed"),)
    edges = event.edges if isinstance(event, Step) else ()
    return tuple(Edge(u, v, kind == "->", "plain" if kind else "removed") for u, kind, v in edges)


def pairs_of(event: Event) -> set[Pair]:
    """The pairs that a step or a test changes, or is about."""
    about = {pair(*event.about)} if isinstance(event, Step) and event.about else set()
    return about | {pair(edge.u, edge.v) for edge in changes_of(event)}


def _query(event: Step | SkeletonTest) -> tuple[str, str, tuple[str, ...]] | None:
    if isinstance(event, SkeletonTest):
        return event.u, event.v, event.given
    ends = event.edges[0][::2] if event.edges else event.about
    return (ends[0], ends[1], event.given) if event.answer and ends else None


def _frame(narrator: Narrator, key: str, event: Step | SkeletonTest, wrong: str) -> Frame:
    changes, ends = changes_of(event), tuple[str, ...]()
    if isinstance(event, SkeletonTest):
        sentence, ends = frame_of_test(narrator, event, wrong).sentence, (event.u, event.v)
        row = sentence
    else:
        sentence, ends = event.sentence, changes[0][:2] if changes else event.about
        row = listing((_SIGNS[kind].format(u, v) for u, kind, v in event.edges), 4) or sentence
    tone = "" if not changes else "removed" if all(edge.mark == "removed" for edge in changes) else "changed"
    lit = tuple(edge._replace(mark="changed") for edge in changes if edge.mark != "removed")
    pair = ends if len(changes) <= 1 else ()
    return Frame(
        sentence,
        key,
        View.ALL,
        getattr(event, "cells", ()) or (row,),
        (),
        tone,
        pair,
        event.given,
        lit,
        changes,
        wrong,
        None,
        anchor(event),
    )
