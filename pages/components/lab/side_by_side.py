"""Two algorithms under two orderings, and why they differ."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from lwfcore.analysis.order import Explanation, compare, explain
from lwfcore.drawing.picture import difference_marks, draw
from lwfcore.drawing.results import rival_marks, vote_marks
from lwfcore.errors import LwfError
from lwfcore.graph import Graph, Pair, differing_pairs, pair, pattern
from lwfcore.learning import ALGORITHMS
from lwfcore.scenario import Scenario
from pages.components import controls, state
from pages.components.frame import PAGES
from pages.components.lab.example_search import search_own_graph
from pages.components.player import Run, offline_download, play
from pages.components.subject import Subject
from pages.components.text import say
from pages.components.widgets import Event, Panel, board

MOST_LISTED = 200
MOST_ERRORS_MARKED = 20
"""More errors against the truth than this would hide the differences between the runs."""


@dataclass(frozen=True)
class Difference:
    """A pair at which two runs differ."""

    runs: tuple[Run, Run]
    ends: Pair
    what: str = ""

    def __str__(self) -> str:
        return f"{self.ends[0]} – {self.ends[1]}{self.what} ({_between(self.runs)})"


def side_by_side(subject: Subject, height: str) -> None:
    """The true graph and the explanation on the left, and a row for each algorithm on the right."""
    left, right = st.columns([1, 2.1])
    algorithms = list(dict.fromkeys(subject.plan.compared))
    with left:
        skeletons = layer_choice(subject, algorithms)
        if subject.truth is not None:
            board([Panel(draw(subject.truth, subject.plan.positions), "True graph")], key="truth", height="190px")
        with st.container(key="pane-why" if subject.truth is None else "pane-why-short"):
            why(subject, algorithms, link=True)
    with right:
        grid(subject, algorithms, skeletons, height)


def lockstep(subject: Subject, height: str) -> None:
    """Any two of the four runs, played together."""
    couples = {_between(runs): runs for runs in _couples(list(dict.fromkeys(subject.plan.compared)))}
    with controls.bar("lockstep"):
        chosen = controls.kept_choice("Runs", {label: label for label in couples}, "lockstep-runs")
        st.space("stretch")
        offline_download(subject, couples[chosen], "Download", help="Both runs, as one file that works offline")
    play(subject, couples[chosen], key="lockstep", height=height, start={"view": "paper"})


def layer_choice(subject: Subject, algorithms: Sequence[str]) -> bool:
    """Whether to draw skeletons rather than patterns. Until the user chooses: skeletons, if those differ."""
    results = ([subject.result(name, order) for order in subject.plan.orders] for name in algorithms)
    chosen = state.kept("layer", (None, True))
    value = chosen[1] if chosen[0] == subject.key else any(a.pattern.pairs != b.pattern.pairs for a, b in results)
    choices = {True: "Skeletons", False: "Patterns"}
    return controls.choice("Show", choices, value, lambda new: state.keep("layer", (subject.key, new)), key="layer")


def grid(subject: Subject, algorithms: Sequence[str], skeletons: bool, height: str) -> None:
    """A panel for each run, with its differences from the other ordering marked. A click picks an edge to explain."""
    plan, panels = subject.plan, []
    truth = None if subject.truth is None else subject.truth.skeleton() if skeletons else pattern(subject.truth)
    first = subject.result(algorithms[0], plan.orders[0])
    if truth and len(differing_pairs(first.skeleton if skeletons else first.pattern, truth)) > MOST_ERRORS_MARKED:
        truth = None
    for algorithm in algorithms:
        results = [subject.result(algorithm, order) for order in plan.orders]
        graphs: list[Graph] = [result.skeleton if skeletons else result.pattern for result in results]
        for which, (result, graph) in enumerate(zip(results, graphs, strict=True)):
            errors = {} if truth is None else difference_marks(graph, truth)
            marks = errors | ({} if skeletons else vote_marks(result)) | rival_marks(graph, graphs[1 - which])
            heading = None if which else (f"{ALGORITHMS[algorithm].label}:", compare(*results).verdict)
            note = "partial" if result.partial else ", ".join(result.order)
            panels.append(Panel(draw(graph, plan.positions, marks), f"Order {which + 1}", note, heading))

    def pick(event: Event) -> None:
        run, ends = (algorithms[event["panel"] // 2], event["panel"] % 2), pair(*event["edge"])
        found = [each for each in _differences(subject, algorithms) if each.ends == ends and run in each.runs]
        state.keep("difference", found[0] if found else None)
        state.keep("agreed", None if found else ends)

    board(panels, key="grid", height=height, columns=2, clicks="edge", on_click=pick)


def why(subject: Subject, algorithms: Sequence[str], *, link: bool = False) -> None:
    """The cause of the difference that was picked, or else of the first."""
    results = [subject.result(name, order) for name in algorithms for order in subject.plan.orders]
    for note in max((result.run_notes for result in results), key=len):
        say(note, "warning")
    if agreed := state.kept("agreed", None):
        say(f"The runs agree on {agreed[0]} – {agreed[1]}. Click an edge that is marked ≠.", "info")
        state.keep("agreed", None)
    differences = _differences(subject, algorithms)
    if all(difference.what for difference in differences):
        say("These runs give one pattern. Other orderings or samples may not.", "good")
        if link and isinstance(subject.plan, Scenario):
            st.button("Search for some that disagree", on_click=search_own_graph, args=(subject.plan,))
        return
    chosen = picked if (picked := state.kept("difference", differences[0])) in differences else differences[0]
    listed = list(dict.fromkeys([*differences[:MOST_LISTED], chosen]))
    label = "Why do they differ? Click an edge, or choose one:"
    controls.bound(st.selectbox, label, chosen, lambda new: state.keep("difference", new), key="why", options=listed)
    try:
        explanation = _explain(subject, chosen)
    except LwfError as error:
        say(str(error), "info")
        return
    if len(explanation.facts) > 1:
        say(" ".join(fact.sentence for fact in explanation.facts[:-1]))
    say(explanation.cause.sentence, "info")
    if link and explanation.cause.record is not None and st.button("Show that step in the player", type="primary"):
        algorithm, which = chosen.runs[explanation.cause.run]
        subject.change(algorithm=algorithm, played=which)
        step = subject.film(algorithm, subject.plan.orders[which]).find(explanation.cause.record)
        st.switch_page(PAGES["Step through"], query_params={} if step is None else {"step": str(step)})


def _couples(algorithms: Sequence[str]) -> list[tuple[Run, Run]]:
    """The runs that differ in one thing: in the ordering first, and then in the algorithm."""
    by_algorithm = [((algorithms[0], which), (name, which)) for name in algorithms[1:] for which in (0, 1)]
    return [*(((name, 0), (name, 1)) for name in algorithms), *by_algorithm]


def _between(runs: tuple[Run, Run]) -> str:
    first, second = (ALGORITHMS[name].label for name, _ in runs)
    return f"{first}, both orders" if first == second else f"{first} and {second}, order {runs[0][1] + 1}"


def _differences(subject: Subject, algorithms: Sequence[str]) -> list[Difference]:
    found = []
    for runs in _couples(algorithms):
        comparison = compare(*(subject.result(name, subject.plan.orders[which]) for name, which in runs))
        found += [Difference(runs, ends) for ends in comparison.pairs]
        if all(ALGORITHMS[name].voting == "found" for name, _ in runs):
            found += [Difference(runs, ends, ", its separating set") for ends in comparison.separating_sets]
    return found


def _explain(subject: Subject, difference: Difference) -> Explanation:
    (first, one), (second, other) = difference.runs
    labels = ("order 1", "order 2") if first == second else (ALGORITHMS[first].label, ALGORITHMS[second].label)
    results = subject.result(first, subject.plan.orders[one]), subject.result(second, subject.plan.orders[other])
    return explain(*results, *difference.ends, labels)
