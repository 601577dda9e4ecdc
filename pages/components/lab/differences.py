"""The differences among the lab's runs: listing them, choosing one, and its chain of causes."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from lwfcore.analysis.order import Link, cascade, compare, explain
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
    """A difference's cascade, and any words that must come before it because no step shows them."""

    links: tuple[Link, ...] = ()
    lead: str = ""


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


def causes_of(subject: Subject, difference: Difference) -> Causes:
    """Why its two runs differ."""
    names = [name for name, _ in difference.runs]
    labels = (
        ("order 1", "order 2") if names[0] == names[1] else (ALGORITHMS[names[0]].label, ALGORITHMS[names[1]].label)
    )

    def find() -> Causes:
        first, second = (result_of(subject, run) for run in difference.runs)
        try:
            cause = explain(first, second, *difference.ends, labels).cause
        except LwfError as error:
            return Causes(lead=str(error))
        links = cascade(first, second, *difference.ends, labels, truth=subject.truth)
        return Causes(links, cause.sentence if cause.record is None else "")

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
        "Each link opens its step." if causes.links else "",
        lead=f"Why do they differ at {' – '.join(difference.ends)}?",
    )
    if causes.lead:
        say(causes.lead, "info")
    rows = [{"text": link.text, "tone": "wrong" * link.wrong, "id": place} for place, link in enumerate(causes.links)]
    hint = "Show this step in the player"
    choices(
        "The chain of causes", rows, lambda place: state.keep("jump", place), key="cascade", hint=hint, look="cascade"
    )


def _jump(subject: Subject, difference: Difference, link: Link) -> None:
    algorithm, which = difference.runs[link.run]
    step = subject.film(algorithm, subject.plan.orders[which]).find(link.record)
    if step is None:
        say("This run is too long for the player to hold that step. Download, on Step through, has it.", "warning")
        return
    subject.change(algorithm=algorithm, played=which)
    st.switch_page(PAGES["Step through"], query_params={"step": str(step)})


def _key(subject: Subject, algorithms: Sequence[str]) -> tuple[object, ...]:
    return tuple(subject.run_key(name, order) for name in algorithms for order in subject.plan.orders)
