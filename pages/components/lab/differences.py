"""The differences among the lab's runs: listing them, choosing one, and its chain of causes."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from lwfcore.analysis.order import Link, cascade, compare, explain
from lwfcore.analysis.order.cascades import against_the_truth
from lwfcore.errors import LwfError
from lwfcore.graph import Pair
from lwfcore.learning import ALGORITHMS, Result
from pages.components import state
from pages.components.frame import PAGES
from pages.components.player import Run
from pages.components.subject import Subject
from pages.components.text import say
from pages.components.widgets import choices

MOST_LISTED = 300


@dataclass(frozen=True)
class Difference:
    """A pair at which two runs differ, in its edge or only in its direction."""

    runs: tuple[Run, Run]
    ends: Pair
    in_skeleton: bool


@dataclass(frozen=True)
class Causes:
    """A difference's cascade, any words before it that no step shows, and what the truth says if no link does."""

    links: tuple[Link, ...] = ()
    lead: str = ""
    truth: str = ""


def couples(algorithms: Sequence[str]) -> list[tuple[Run, Run]]:
    """The runs that differ in one thing: in the ordering first, and then in the algorithm."""
    by_algorithm = [((algorithms[0], which), (name, which)) for name in algorithms[1:] for which in (0, 1)]
    return [*(((name, 0), (name, 1)) for name in algorithms), *by_algorithm]


def result_of(subject: Subject, run: Run) -> Result:
    """A run's result."""
    return subject.result(run[0], subject.plan.orders[run[1]])


def differences_of(subject: Subject, algorithms: Sequence[str]) -> list[Difference]:
    """Those between orderings, then those between the algorithms at any other pairs. Edges come before arrows."""

    def find() -> list[Difference]:
        found: list[Difference] = []
        for runs in couples(algorithms):
            comparison = compare(*(result_of(subject, run) for run in runs))
            listed = {each.ends for each in found} if runs[0][0] != runs[1][0] else set()
            found += [
                Difference(runs, ends, ends in comparison.edges) for ends in comparison.pairs if ends not in listed
            ]
        return found

    return subject.cache.get("differences", _key(subject, algorithms), find)


def choose(algorithm: str, ends: Pair) -> None:
    """Make an algorithm's difference at a pair the chosen one."""
    state.keep("difference", (algorithm, ends))


def chosen_of(differences: Sequence[Difference]) -> Difference | None:
    """The one that was chosen, or one at the same pair, or else the first."""
    algorithm, ends = state.kept("difference", ("", ("", "")))
    return min(
        differences,
        key=lambda each: (each.ends != ends, each.ends == ends and each.runs[0][0] != algorithm),
        default=None,
    )


def labels_of(runs: tuple[Run, Run]) -> tuple[str, str]:
    """What tells two runs apart: their orderings, or else their algorithms."""
    first, second = (ALGORITHMS[name].label for name, _ in runs)
    return ("order 1", "order 2") if first == second else (first, second)


def causes_of(subject: Subject, difference: Difference) -> Causes:
    """Why its two runs differ."""
    names, labels = [name for name, _ in difference.runs], labels_of(difference.runs)

    def find() -> Causes:
        first, second = (result_of(subject, run) for run in difference.runs)
        try:
            cause = explain(first, second, *difference.ends, labels).cause
        except LwfError as error:
            return Causes(lead=str(error))
        links = cascade(first, second, *difference.ends, labels, truth=subject.truth)
        truth = ""
        if subject.truth is not None and not any(link.wrong for link in links):
            truth = against_the_truth(first, second, *difference.ends, subject.truth)
        return Causes(links, cause.sentence if cause.record is None else "", truth)

    return subject.cache.get("causes", (_key(subject, names), difference), find)


def difference_list(differences: Sequence[Difference], chosen: Difference, height: str) -> None:
    """A row for each. Picking one chooses it."""
    listed = list(dict.fromkeys([*differences[:MOST_LISTED], chosen]))

    def note(each: Difference) -> str:
        return " vs ".join(dict.fromkeys(ALGORITHMS[name].label for name, _ in each.runs)) + ", arrow" * (
            not each.in_skeleton
        )

    rows = [{"text": " – ".join(each.ends), "note": note(each), "id": (each.runs[0][0], *each.ends)} for each in listed]
    choices(
        "Differences",
        rows,
        lambda row: choose(row[0], (row[1], row[2])),
        key="differences",
        hint="Show this difference",
        chosen=listed.index(chosen),
        height=height,
    )


def why(subject: Subject, difference: Difference) -> None:
    """The cascade. Each link opens its step in the player."""
    causes = causes_of(subject, difference)
    if (place := state.kept("jump", None)) is not None:
        state.keep("jump", None)
        for link in causes.links[place : place + 1]:
            _jump(subject, difference, link)
    say(
        "Press a link for its step." if causes.links else "",
        lead=f"Why do they differ at {' – '.join(difference.ends)}?",
    )
    if causes.lead:
        say(causes.lead, "info")
    rows = [  # a removal is the same step as the test above it
        {"text": link.text, "tone": "wrong" if link.wrong else "", "id": None if link.removal else place}
        for place, link in enumerate(causes.links)
    ]
    hint = "Show this step in the player"
    choices(
        "The chain of causes", rows, lambda place: state.keep("jump", place), key="cascade", hint=hint, look="cascade"
    )
    if causes.truth:
        say(causes.truth, "quiet")


def _jump(subject: Subject, difference: Difference, link: Link) -> None:
    algorithm, which = difference.runs[link.run]
    step = subject.film(algorithm, subject.plan.orders[which]).find(link.record)
    if step is None:
        say("This run is too long for the player to hold that step. The saved trace has it.", "warning")
        return
    subject.change(algorithm=algorithm, played=which)
    st.switch_page(PAGES["Step through"], query_params={"step": str(step)})


def _key(subject: Subject, algorithms: Sequence[str]) -> tuple[object, ...]:
    return tuple(subject.run_key(name, order) for name in algorithms for order in subject.plan.orders)
