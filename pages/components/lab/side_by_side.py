"""Two algorithms under two orderings, side by side or in lockstep."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from lwfcore.analysis.order import compare
from lwfcore.analysis.order.close_up import CloseUp, close_up
from lwfcore.analysis.order.story import WHOLE_UP_TO
from lwfcore.drawing.picture import Positions, difference_marks, draw
from lwfcore.drawing.results import rival_marks, vote_marks
from lwfcore.drawing.slides import Panel, Slide, Table
from lwfcore.graph import Graph, pair, pattern
from lwfcore.learning import ALGORITHMS
from lwfcore.phrases import count
from lwfcore.scenario import Scenario
from pages.components import controls, pictures, sharing, state
from pages.components.frame import part
from pages.components.lab import differences
from pages.components.lab.differences import Difference, result_of
from pages.components.lab.example_search import search_own_graph
from pages.components.lab.stories import story_of
from pages.components.player import Run, offline_download, play, run_title
from pages.components.subject import Subject
from pages.components.text import say
from pages.components.widgets import Event, below, board, mount

READABLE_UP_TO = 30
"""The most nodes whose names one large panel can show."""
ROOMY_LETTERS = 36
"""A close-up whose names have more letters than this gets two wide panels, in place of four."""


@dataclass(frozen=True)
class Layers:
    """What the panels show."""

    skeletons: bool
    close: bool = False
    errors: bool = False


@part
def side_by_side(subject: Subject, layers: Layers, bar: Any) -> None:
    """The list of differences, a panel for each run, and the chosen difference's causes. A pick redraws only these."""
    if st.query_params.get("view") != "compare":  # one of its buttons has gone to another view
        st.rerun()
    for outside in (bar, sharing.shelf()):
        outside.empty()
    algorithms, large = list(dict.fromkeys(subject.plan.compared)), len(subject.plan.nodes) > WHOLE_UP_TO
    every = differences.differences_of(subject, algorithms)
    listed = [each for each in every if each.in_skeleton or not layers.skeletons]
    chosen = differences.chosen_of(listed)
    if chosen or len(subject.plan.nodes) <= READABLE_UP_TO:
        with bar:
            pictures.present_button(lambda: story_of(subject, chosen), (subject.plan, chosen), key="present")
        pictures.offer_story("The slides of Present, as PDF", "story", lambda: story_of(subject, chosen))
    left, middle, right = st.columns([1.05, 2.75, 1.5])
    with left:
        if large:
            _minimap(subject, listed, chosen)
        elif subject.truth is not None:
            board([Panel(draw(subject.truth, subject.plan.positions), "True graph")], key="truth", height="250px")
        if chosen and len(listed) > 1:
            say("", lead=count(len(listed), "difference"))
            differences.difference_list(listed, chosen, below(400 if large else 475, least=80))
    with middle:
        if chosen or not large:
            grid(subject, algorithms, layers, chosen, below(180))
        else:
            _one_graph(subject, algorithms[0], layers)
    with right, st.container(key="pane-why"):
        results = [subject.result(name, order) for name in algorithms for order in subject.plan.orders]
        for note in max((result.run_notes for result in results), key=len):
            say(note, "warning")
        why(subject, chosen, "skeleton" if every else "pattern")


def layer_controls(subject: Subject) -> Layers:
    """What the panels show. Until the user chooses, that is skeletons if those differ."""
    every = differences.differences_of(subject, list(dict.fromkeys(subject.plan.compared)))
    kept = state.kept("layer", (None, True))
    value = kept[1] if kept[0] == subject.key else any(each.in_skeleton for each in every)
    choices = {True: "Skeletons", False: "Patterns"}
    skeletons = controls.choice(
        "Show", choices, value, lambda new: state.keep("layer", (subject.key, new)), key="layer"
    )
    large = len(subject.plan.nodes) > WHOLE_UP_TO and bool(every)
    close = large and not controls.remembered(st.toggle, "The whole graph", False, key="whole-graph")
    errors = subject.truth is not None and controls.remembered(
        st.toggle, "Errors against the truth", False, key="errors"
    )
    return Layers(skeletons, close, errors)


def lockstep(subject: Subject, height: str) -> None:
    """Any two of the four runs, played together."""
    couples = {_between(runs): runs for runs in differences.couples(list(dict.fromkeys(subject.plan.compared)))}
    with controls.bar("lockstep"):
        chosen = controls.kept_choice("Runs", {label: label for label in couples}, "lockstep-runs")
    with sharing.shelf():
        offline_download(subject, couples[chosen], "Both runs, as one file that works offline")
    play(subject, couples[chosen], key="lockstep", height=height, start={"view": "paper"})


def show_difference(subject: Subject, algorithm: str, orders: Sequence[Sequence[str]], *, skeletons: bool) -> None:
    """From a callback on another view: put two orderings side by side."""
    compared = subject.plan.compared if algorithm in subject.plan.compared else (algorithm, subject.plan.compared[1])
    subject.change(orders=tuple(map(tuple, orders)), played=1, compared=compared)
    state.keep("layer", (subject.key, skeletons))
    controls.show_view("lab-view", "compare")


def why(subject: Subject, chosen: Difference | None, what: str) -> None:
    """The chosen difference's causes, or that there is none."""
    if agreed := state.kept("agreed", None):
        say(f"The runs agree on {agreed[0]} – {agreed[1]}. Pick an edge that is marked ≠.", "info")
        state.keep("agreed", None)
    if chosen is not None:
        differences.why(subject, chosen)
        return
    say(f"These runs give one {what}. Other orderings or samples may not.", "good")
    st.button("Try many orderings", on_click=controls.show_view, args=("lab-view", "census"))
    if what == "skeleton" and st.button("Show the patterns, which differ"):
        state.keep("layer", (subject.key, False))
        st.rerun()  # the whole page, since the choice is under Settings
    if isinstance(subject.plan, Scenario):
        st.button("Search for some that disagree", on_click=search_own_graph, args=(subject.plan,))


def grid(subject: Subject, algorithms: Sequence[str], layers: Layers, chosen: Difference | None, height: str) -> None:
    """A panel for each run, marking what differs and what explains the chosen difference. A click picks another."""
    runs: Sequence[Run] = [(name, which) for name in algorithms for which in (0, 1)]
    near = close_up(chosen.ends, differences.causes_of(subject, chosen).links) if chosen else None
    positions, wide = subject.plan.positions, False
    if chosen and near and layers.close:
        wide = sum(map(len, near.nodes)) > ROOMY_LETTERS
        runs = chosen.runs if wide else runs
        graphs = tuple(result_of(subject, run).pattern.subgraph(near.nodes).skeleton() for run in runs)
        positions = subject.cache.get("close-up", (graphs, near.went_first), lambda: near.positions(graphs))
    panels = [_panel(subject, run, layers, chosen, near, positions) for run in runs]
    for place, (name, which) in enumerate(runs):
        label, verdict = ALGORITHMS[name].label, compare(*(result_of(subject, (name, n)) for n in (0, 1))).verdict
        if wide:
            panels[place] = replace(panels[place], title=f"{label}, order {which + 1}")
        elif not which:
            panels[place] = replace(panels[place], heading=(f"{label}:", verdict))

    def pick(event: Event) -> None:
        ends = pair(*event["edge"])
        if any(each.ends == ends for each in differences.differences_of(subject, algorithms)):
            differences.choose(runs[event["panel"]][0], ends)
        else:
            state.keep("agreed", ends)

    board(panels, key="grid", height=height, columns=1 if wide else 2, clicks="edge", on_click=pick)
    _offer_pictures(subject, runs, panels, chosen, "skeletons" if layers.skeletons else "patterns")


def _panel(
    subject: Subject, run: Run, layers: Layers, chosen: Difference | None, near: CloseUp | None, positions: Positions
) -> Panel:
    def shown(graph: Graph) -> Graph:
        return (graph.skeleton() if layers.skeletons else graph).subgraph(positions)

    result = result_of(subject, run)
    graph, marks = shown(result.pattern), {}
    if layers.errors and subject.truth is not None:
        marks = difference_marks(graph, shown(pattern(subject.truth)))
    if not layers.skeletons:
        marks |= {ends: mark for ends, mark in vote_marks(result).items() if positions.keys() >= set(ends)}
    rivals = rival_marks(graph, shown(result_of(subject, (run[0], 1 - run[1])).pattern))
    marks |= {ends: mark for ends, mark in rivals.items() if not (layers.close and chosen) or ends == chosen.ends}
    note = "partial" if result.partial else ", ".join(result.order) if len(result.order) <= WHOLE_UP_TO else ""
    if chosen and near and run in chosen.runs:
        which = chosen.runs.index(run)
        marks |= dict.fromkeys(near.went_first[which], "first")
        marks[chosen.ends] = "differs" if chosen.ends in graph.pairs else "absent"
    if chosen and layers.close and not note:
        note = f"has {graph.spell(chosen.ends)}" if chosen.ends in graph.pairs else f"no {' – '.join(chosen.ends)}"
    nodes = near.node_marks[chosen.runs.index(run) if run in chosen.runs else run[1]] if chosen and near else {}
    return Panel(draw(graph, positions, marks, node_marks=nodes), f"Order {run[1] + 1}", note)


def _offer_pictures(
    subject: Subject, runs: Sequence[Run], panels: Sequence[Panel], chosen: Difference | None, what: str
) -> None:
    """The panels as a slide, and the two that differ beside their chain of causes."""
    titled = {run: Panel(panel.picture, run_title(subject, run)) for run, panel in zip(runs, panels, strict=True)}
    headings = [" ".join(panel.heading) for panel in panels if panel.heading]
    verdicts = " ".join(f"{each.partition(';')[0]}." if what == "skeletons" else each for each in headings)
    whole = Slide(f"{subject.plan.title}: the {what}", verdicts, tuple(titled.values()))
    pictures.offer_slide("The runs side by side", "side-by-side", whole)
    if chosen:
        causes = differences.causes_of(subject, chosen)
        rows = tuple((text,) for text in (causes.lead, *(link.text for link in causes.links)))
        title = f"Why do they differ at {' – '.join(chosen.ends)}?"
        chain = Slide(title, causes.truth, tuple(titled[run] for run in chosen.runs), Table((), rows))
        pictures.offer_slide("The chain of causes", "causes", chain)


def _minimap(subject: Subject, listed: Sequence[Difference], chosen: Difference | None) -> None:
    plan = subject.plan
    number = {name: place for place, name in enumerate(plan.nodes)}
    near = close_up(chosen.ends, differences.causes_of(subject, chosen).links).nodes if chosen else ()
    data = {
        "points": plan.places,
        "edges": [(number[u], number[v]) for u, v in sorted(result_of(subject, (plan.compared[0], 0)).pattern.pairs)],
        "differences": [[number[end] for end in each.ends] for each in listed],
        "near": [number[name] for name in near],
        "label": f"The differences, among {len(plan.nodes)} nodes" if listed else f"{len(plan.nodes)} nodes",
    }
    mount("minimap", data | {"height": "calc(175 * var(--px))"}, key="minimap")


def _one_graph(subject: Subject, algorithm: str, layers: Layers) -> None:
    """Where large runs agree, their one graph, if its names can be read."""
    if len(subject.plan.nodes) > READABLE_UP_TO:
        say("Nothing differs here, so there is nothing to show in close-up.", "quiet")
        return
    panel = _panel(subject, (algorithm, 0), layers, None, None, subject.plan.positions)
    board([replace(panel, title="All the runs")], key="grid", height=below(180))


def _between(runs: tuple[Run, Run]) -> str:
    first, second = (ALGORITHMS[name].label for name, _ in runs)
    return f"{first}, both orders" if first == second else f"{first} and {second}, order {runs[0][1] + 1}"
