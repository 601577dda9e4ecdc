"""The census: how many different answers the orderings give."""

from collections.abc import Sequence
from dataclasses import replace
from math import factorial

import streamlit as st

from lwfcore.analysis.order import Census, Outcome, census_steps
from lwfcore.analysis.order.orderings import ALL_UP_TO
from lwfcore.analysis.order.story import WHOLE_UP_TO
from lwfcore.drawing.picture import draw
from lwfcore.drawing.results import rival_marks, vote_marks
from lwfcore.drawing.slides import HeatMap, Panel, Slide, Table
from lwfcore.graph import Graph, Pair
from lwfcore.learning import ALGORITHMS, PC_ALGORITHMS
from lwfcore.phrases import count, many, sentence
from lwfcore.scenario import MOST_SEED
from pages.components import charts, controls, pictures, progress, state
from pages.components.lab.heat_map import heat_map, rule_view
from pages.components.lab.side_by_side import show_difference
from pages.components.subject import Subject
from pages.components.text import say, table
from pages.components.widgets import Event, below, board

GALLERY = 6
EVERY_ALGORITHM_UP_TO = 30
"""With more variables the majority rules are slow, so the census keeps to the algorithms being compared."""
STABLE_MPC_UP_TO = 120
"""Up to this many it adds stable MPC, whose one skeleton needs just one poll for a batch of orderings."""


def census_view(subject: Subject) -> None:
    """The lab's view: the table of counts, beside a gallery or a heat map."""
    plan, orderings, seed = subject.plan, 100, 0
    few = (*plan.compared, "stable-mpc") if len(plan.nodes) <= STABLE_MPC_UP_TO else plan.compared
    every = (*PC_ALGORITHMS, "block-search") if len(plan.nodes) <= EVERY_ALGORITHM_UP_TO else ()
    algorithms = tuple(filter(subject.can_run, dict.fromkeys([*every, *few])))
    with controls.bar("census"):
        shown = plan.compared[0]
        if len(set(plan.compared)) > 1:
            labels = {which: ALGORITHMS[name].label for which, name in enumerate(plan.compared)}
            shown = plan.compared[controls.kept_choice("Algorithm", labels, "census-algorithm")]
        small = len(plan.nodes) <= WHOLE_UP_TO
        layers = {"patterns": "Patterns", "skeletons": "Skeletons"} if small else {}
        layers |= {"heat": "Heat map"} | ({"errors": "Errors"} if subject.truth is not None else {})
        layer = controls.kept_choice("Show", layers, f"census-layer-{small}")
        if len(plan.nodes) > ALL_UP_TO:
            orderings = controls.remembered(
                st.number_input, "Orderings", 100, key="census-size", min_value=2, max_value=1000, width=150
            )
            seed = controls.remembered(
                st.number_input, "Seed", 0, key="census-seed", min_value=0, max_value=MOST_SEED, width=130
            )
    test, settings = subject.test(), plan.settings_for(algorithms)
    key = subject.key, settings, algorithms, orderings, seed
    job = progress.ensure(
        "census", key, lambda: census_steps(test, algorithms, settings, orderings=orderings, seed=seed)
    )

    def show(found: Census) -> None:
        above = 270 if job.active or job.stopped else 225
        left, right, *beside = st.columns([1, 1.75, 1.25] if layer == "heat" else [1, 3], gap="medium")
        with left:
            counts(found)
        with right:
            if layer == "errors":
                _errors(subject, found, shown, below(above + 60))
            elif layer != "heat":
                panels = gallery(subject, found, shown, layer == "skeletons", below(above))
                _offer_picture(subject, found, f"{ALGORITHMS[shown].label}'s {layer}", panels=panels)
            elif heat := heat_map(found, shown, below(above)):
                ends, strips = heat
                what = f"The edges of {ALGORITHMS[shown].label} that vary most"
                _offer_picture(subject, found, what, strips=strips)
                if not job.active:
                    with beside[0]:
                        rule_view(subject, found, shown, ends, seed)

    progress.watch("census", job, "orderings", show, offers_files=True)


def counts(found: Census) -> None:
    """The paper's Table 3, as measured."""
    if found.sampled:
        total = many(factorial(len(found.orders[0])))
        say(f"of the {total} orderings, so there may be more answers.", lead=f"A sample of {found.done:,}")
    else:
        say("were run.", lead=f"All {count(found.done, 'ordering')}")
    table(("Distinct answers", "Skeletons", "Patterns"), found.table().itertuples())
    meaning = "A 1 means that the ordering made no difference. The paper's Table 3 says where that is guaranteed."
    say(" ".join([meaning, *filter(None, (ALGORITHMS[name].summary for name in found.patterns))]), "quiet")
    if cut := found.partial.total():
        say(
            f"The budget cut {count(cut, 'run')} short. Set max_depth, under Settings, lower α, or raise any penalty.",
            "warning",
        )


def gallery(subject: Subject, found: Census, algorithm: str, skeletons: bool, height: str) -> list[Panel]:
    """The distinct results, commonest first, as the panels that are returned. A click puts one beside the commonest."""
    outcomes = found.outcomes(algorithm, skeletons=skeletons)
    what = count(len(outcomes), "skeleton" if skeletons else "pattern")
    with controls.bar("gallery"):
        say("Pick one to load an ordering that gives it.", lead=f"{ALGORITHMS[algorithm].label} gives {what}.")
        first = _turn_pages(len(outcomes), GALLERY)
    shown = outcomes[first : first + GALLERY]

    def rival(place: int) -> Outcome:
        return outcomes[0] if first + place or len(outcomes) == 1 else outcomes[1]

    def marks(place: int) -> dict[Pair, str]:
        if ALGORITHMS[algorithm].order_independent and not skeletons:
            return vote_marks(subject.result(algorithm, shown[place].order))
        return rival_marks(shown[place].graph, rival(place).graph) if first + place or len(outcomes) == 2 else {}

    def load(event: Event) -> None:
        orders = rival(event["panel"]).order, shown[event["panel"]].order
        show_difference(subject, algorithm, orders, skeletons=skeletons)
        progress.redraw_page()

    panels = [
        Panel(
            draw(outcome.graph, subject.plan.positions, marks(place)),
            f"{outcome.count} of {found.done} orderings",
            f"such as {' '.join(outcome.order)}" if len("".join(outcome.order)) <= 8 else "",
        )
        for place, outcome in enumerate(shown)
    ]
    columns = min(3, len(shown)) if len(shown) != 4 else 2
    board(panels, key="gallery", height=height, columns=columns, clicks="panel", on_click=load)
    return panels


def _offer_picture(
    subject: Subject, found: Census, what: str, *, panels: Sequence[Panel] = (), strips: HeatMap | None = None
) -> None:
    rows = tuple(tuple(map(str, row)) for row in found.table().itertuples())
    counted = Table(("Distinct", "Skeletons", "Patterns"), rows)
    is_whole = not found.sampled and found.done == found.total
    words = f"{what}, over {'all' if is_whole else 'a sample of'} {count(found.done, 'ordering')}."
    slide = Slide(
        f"{subject.plan.title}: how many answers?",
        words,
        tuple(replace(panel, note="") for panel in panels),
        counted,
        strips,
    )
    pictures.offer_slide("The census", "census", slide)


def _turn_pages(total: int, most: int) -> int:
    """Buttons for the commoner and the rarer results, if they don't all fit. Returns the first that is on show."""
    first = min(state.kept("gallery-first", 0), total - 1) // most * most
    if total > most:
        for label, to in (("Commoner", first - most), ("Rarer", first + most)):
            st.button(label, disabled=not 0 <= to < total, on_click=state.keep, args=("gallery-first", to))
    return first


def _errors(subject: Subject, found: Census, algorithm: str, height: str) -> None:
    """How the number of errors spreads over the orderings, for the algorithms being compared."""
    errors = {name: found.errors(name, subject.truth or Graph()) for name in subject.plan.compared}
    own = errors[algorithm]
    orders = [found.orders[own.index(extreme(own))] for extreme in (min, max)]

    def load() -> None:
        show_difference(subject, algorithm, orders, skeletons=False)
        state.keep("errors", True)
        progress.redraw_page()

    with controls.bar("errors"):
        lead = sentence(f"{ALGORITHMS[algorithm].label} gets")
        if min(own) == max(own):
            say(f"{count(own[0], 'pair')} wrong under each of these orderings.", lead=lead)
        else:
            say(f"from {min(own)} to {max(own)} pairs wrong, by the ordering alone.", lead=lead)
            st.button("Load the best as order 1, and the worst as order 2", on_click=load)
    charts.show(charts.error_spread(errors), height, key="error-spread")
    title = f"Errors against the truth, over {count(found.done, 'ordering')}"
    pictures.offer_chart("The spread of errors", "errors", title, key="error-spread")
