"""A census edge by edge: which orderings find each, and the rule behind the one that is picked."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from lwfcore.analysis.order import Census, Rule, census_steps, find_rule
from lwfcore.drawing.slides import STRIP_KEYS, HeatMap, Strip
from lwfcore.graph import Pair
from lwfcore.io.text import format_names, parse_names
from lwfcore.learning import ALGORITHMS, check_order
from lwfcore.phrases import count
from pages.components import progress, state
from pages.components.lab import differences
from pages.components.lab.side_by_side import show_difference
from pages.components.subject import Subject
from pages.components.text import say
from pages.components.widgets import Event, choices, mount

MOST_ROWS = 150
FRESH = 100


def heat_map(found: Census, algorithm: str, height: str) -> tuple[Pair, HeatMap] | None:
    """A row for each edge that the ordering changes. Returns the picked pair, and what was drawn."""
    table, label = found.edge_table(algorithm), ALGORITHMS[algorithm].label
    varied = table[table.nunique(axis=1) > 1] if len(table) else table
    if varied.empty:
        say(f"All {count(len(table), 'edge')} of {label} are the same in every ordering that was run.", "good")
        return None
    unstable = len(found.unstable_edges(algorithm))
    lead = f"{label}: {unstable} of {len(table)} edges come and go."
    say(f"{len(varied) - unstable} more change direction.", lead=lead)
    drawn = _strips(varied.head(MOST_ROWS))
    listed = list(varied.index[:MOST_ROWS])
    rows = [
        {"text": strip.label, "id": ends, "strip": strip.runs, "note": strip.note}
        for ends, strip in zip(listed, drawn.strips, strict=True)
    ]
    picked = kept if (kept := state.kept("census-edge", listed[0])) in listed else listed[0]
    choices(
        "Pairs u, v across the orderings, and how often each has an edge",
        rows,
        lambda ends: state.keep("census-edge", tuple(ends)),
        key="heat-map",
        hint="Find the rule behind it",
        look="heat",
        chosen=listed.index(picked),
        legend=STRIP_KEYS,
        columns=drawn.columns,
        height=height,
    )
    return picked, drawn


def rule_view(subject: Subject, found: Census, algorithm: str, ends: Pair, seed: int) -> None:
    """The rule in words, how far it holds, and a way to try it. A sampled census needs fresh orderings for that."""
    test, settings = subject.test(), subject.plan.settings(algorithm)
    key = subject.key, settings, found.done, seed

    def show(fresh: Census | None) -> None:
        if fresh is None or fresh.done == fresh.total or not job.active:
            find = partial(find_rule, test, found, algorithm, *ends, settings, fresh=fresh)
            _rule(subject, found, subject.cache.get("rule", (key, ends, fresh and fresh.done), find))

    if not found.sampled:
        show(None)
        return
    job = progress.ensure(
        "fresh", key, lambda: census_steps(test, [algorithm], settings, orderings=FRESH, seed=seed + 1)
    )
    progress.watch("fresh", job, "fresh orderings", show)


def _strips(table: pd.DataFrame) -> HeatMap:
    alike = sorted(table.columns, key=lambda column: tuple(table[column]))  # like orderings stand together
    strips = tuple(
        Strip(", ".join(ends), tuple(cells), f"{(cells != '').mean():.0%}")
        for ends, cells in zip(table.index, table[alike].to_numpy(), strict=True)
    )
    return HeatMap(("Pair u, v", f"← {len(alike):,} orderings, alike together →", "Has an edge"), strips)


def _rule(subject: Subject, found: Census, rule: Rule) -> None:
    say(str(rule), "info", lead="The rule." if rule.exact else "The best short rule.")
    where = "the fresh orderings" if found.sampled else f"all {found.done} orderings"
    if rule.exact:
        say(f"It holds in {where}.", "quiet")
    elif rule.hit_rate is not None:
        guess = f"Always guessing the commoner outcome gets {rule.base_rate:.0%}."
        say(f"It is right in {rule.hit_rate:.0%} of {where}. {guess}", "quiet")
    _trial(subject, rule, found.orders[0])
    outcomes = [rule.happens(graph) for graph in found.of(rule.algorithm)]
    orders = [found.orders[outcomes.index(happens)] for happens in (True, False)]

    def explain() -> None:
        show_difference(subject, rule.algorithm, orders, skeletons=rule.edge is None)
        differences.choose(rule.algorithm, rule.ends)
        progress.redraw_page()

    st.button("Show why, side by side", on_click=explain)


def _trial(subject: Subject, rule: Rule, base: Sequence[str]) -> None:
    """The rule's nodes as chips. They trade places within a whole ordering, on which the algorithm is really run."""
    own, slot = {*rule.nodes, *rule.ends}, f"trial-{rule.algorithm}-{sorted({*rule.nodes, *rule.ends})}"
    chips = state.kept(slot, tuple(name for name in base if name in own))

    def reorder(event: Event) -> None:
        state.keep(slot, check_order(event["order"] if "order" in event else parse_names(event["text"], own), chips))

    say("Drag the names to try it." + " The others keep their places." * (len(own) < len(base)))
    mount(
        "ordering",
        {"label": "", "order": chips, "text": format_names(chips), "answers": True},
        key="trial",
        handle=reorder,
    )
    moved = iter(chips)
    order = [next(moved) if name in own else name for name in base]
    said, did = rule.holds(order), rule.happens(subject.result(rule.algorithm, order).pattern)
    verdict = "as the rule says." if said == did else "against the rule."
    label = ALGORITHMS[rule.algorithm].label
    say(verdict, "good" if said == did else "warning", lead=f"Run in this order, {label} {rule.outcome(did)},")
