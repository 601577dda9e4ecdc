"""A difference between two runs as a few slides: their answers, the causes, and another algorithm's answer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from lwfcore.analysis.order.cascades import Link, against_the_truth, cascade
from lwfcore.analysis.order.close_up import close_up
from lwfcore.analysis.order.explanation import Side
from lwfcore.drawing.picture import Picture, Positions, difference_marks, draw
from lwfcore.drawing.results import rival_marks
from lwfcore.drawing.slides import Panel, Slide
from lwfcore.drawing.stills import step_picture, step_rows
from lwfcore.graph import ChainGraph, Graph, Pair, pair, pattern
from lwfcore.learning import Result
from lwfcore.learning.trace import SkeletonTest
from lwfcore.phrases import braces, count, listing, sentence, statement
from lwfcore.player import Film

WHOLE_UP_TO = 10
"""With more nodes than this, a difference is shown in close-up."""


@dataclass(frozen=True)
class Take:
    """A run with its film. `label` tells it from the run beside it, as 'order 1' or 'SPC' does."""

    result: Result
    film: Film
    label: str
    title: str

    @property
    def note(self) -> str:
        """Its ordering, if that is short enough to read and the title doesn't give it."""
        listed = ", ".join(self.result.order)
        return listed if len(listed) <= 60 and listed not in self.title else ""


Couple = tuple[Take, Take]


def story(
    runs: Couple, ends: Pair | None, positions: Positions, truth: ChainGraph | None, others: Couple | None = None
) -> list[Slide]:
    """Why two runs differ at a pair, or with no pair, that they agree. `others` is a second algorithm, as a contrast.

    Each slide's picture and rows come from a run's own film.
    """
    first, second = runs
    labels, results = (first.label, second.label), (first.result, second.result)
    links = cascade(*results, *ends, labels, truth=truth) if ends else ()
    if len(positions) > WHOLE_UP_TO and ends:
        positions = close_up(ends, links).positions([result.pattern for result in results])
    in_skeleton = ends is not None and ends in first.result.skeleton.pairs ^ second.result.skeleton.pairs
    teller = _Teller(positions, truth, ends, in_skeleton)

    words = " ".join(filter(None, (teller.verdict(runs), teller.shared_errors(runs))))
    title = "The same tests, two skeletons (edges without directions)" if in_skeleton else "The same tests, two runs"
    slides = [*teller.opening(), teller.outcomes(runs, title, words)]
    slides += teller.causes(runs, links)
    if ends and truth is not None and not any(link.wrong for link in links):
        slides.append(teller.outcomes(runs, "Was a test wrong?", against_the_truth(*results, *ends, truth)))
    if others:
        slides += teller.contrast(others, links)
    if truth is not None:
        slides.append(teller.errors((others or runs)[1], truth))
    return slides


@dataclass(frozen=True)
class _Teller:
    """What all the slides of one story share. Only the nodes in `positions` are drawn."""

    positions: Positions
    truth: ChainGraph | None
    ends: Pair | None
    in_skeleton: bool

    @property
    def what(self) -> str:
        return "skeleton" if self.in_skeleton else "pattern"

    def shown(self, graph: Graph) -> Graph:
        return (graph.skeleton() if self.in_skeleton else graph).subgraph(self.positions)

    def picture(self, graph: Graph, marks: Mapping[Pair, str] | None = None) -> Picture:
        return draw(graph, self.positions, marks, node_marks=dict.fromkeys(self.ends or (), "test"))

    def opening(self) -> Iterator[Slide]:
        if self.truth is None:
            return
        part, words = self.truth.subgraph(self.positions), "The algorithm sees only the results of tests, not this."
        if self.ends:
            joined = "joins" if self.ends in part.pairs else "does not join"
            words = f"The true graph {joined} {listing(self.ends)}. Will tests of independence find that out?"
        whole = len(part.nodes) == len(self.truth.nodes)
        note = "" if whole else f"{len(part.nodes)} of its {len(self.truth.nodes)} nodes"
        yield Slide("The truth", words, (Panel(self.picture(part), "The true graph", note),))

    def outcomes(self, runs: Couple, title: str, words: str) -> Slide:
        graphs = [self.shown(run.result.pattern) for run in runs]
        panels = tuple(
            Panel(self.picture(graph, rival_marks(graph, rival)), run.title, run.note)
            for run, graph, rival in zip(runs, graphs, graphs[::-1], strict=True)
        )
        return Slide(title, words, panels)

    def verdict(self, runs: Couple) -> str:
        graphs = [run.result.skeleton if self.in_skeleton else run.result.pattern for run in runs]
        if graphs[0] == graphs[1]:
            return f"Both runs give the same {self.what}."
        if self.ends is None:
            return f"The two {self.what}s differ."
        if graphs[0].edge(*self.ends) == graphs[1].edge(*self.ends):
            return f"The runs agree on {listing(self.ends)}, but their {self.what}s differ elsewhere."
        absent = f"no {' – '.join(self.ends)}"
        first, second = (each.spell(self.ends) if self.ends in each.pairs else absent for each in graphs)
        return f"{sentence(runs[0].label)} has {first}, but {runs[1].label} has {second}."

    def shared_errors(self, runs: Couple) -> str:
        """The true edges in sight that neither run has, which would otherwise vanish without a word."""
        true = self.truth.subgraph(self.positions).pairs if self.truth is not None else frozenset()
        lost = sorted(true - runs[0].result.pattern.pairs - runs[1].result.pattern.pairs)
        edges = listing((f"{u} – {v}" for u, v in lost), most=3)
        return f"Both have lost the true {'edge' if len(lost) == 1 else 'edges'} {edges}." if lost else ""

    def causes(self, runs: Couple, links: Sequence[Link]) -> Iterator[Slide]:
        """A slide for each link. The test that removes the edge in one run comes before the other run loses it."""
        test = links[-1].record if self.in_skeleton and any(link.untried for link in links) else None
        if isinstance(test, SkeletonTest):
            run = runs[links[-1].run]
            claim = f"{test.u} is independent of {test.v} given {braces(test.given)}"
            says = "a wrong test says" if links[-1].wrong else "a test says"
            words = f"Under {run.label}, {says} that {claim}, written {statement(test.u, test.v, test.given)}."
            yield from self.step(run, test, f"{words} So {test.u} – {test.v} goes.")
        for place, link in enumerate(links):
            words = f"{sentence(link.text) if place else link.text}."
            if link.untried:
                yield from self._untried(runs[link.run], link, link.untried)
            elif link is links[-1] and len(links) > 2:
                yield self.outcomes(runs, "The outcome", words)
            else:
                removal_follows = any(each.removal for each in links[place + 1 : place + 2])
                yield from self.step(runs[link.run], link.record, words, asking=removal_follows)

    def contrast(self, others: Couple, links: Sequence[Link]) -> Iterator[Slide]:
        """The second algorithm under the ordering that lost a test, and then under both."""
        label = others[0].result.settings.method.label
        for removal, link in list(pairwise(links))[-2:]:
            if self.in_skeleton and link.untried and isinstance(removal.record, SkeletonTest):
                yield from self._frozen(others[link.run], removal.record, link.untried)
        yield self.outcomes(others, f"{sentence(label)} under the same two orderings", self.verdict(others))

    def errors(self, run: Take, truth: ChainGraph) -> Slide:
        """A run against the truth, since agreeing with another run doesn't make it right."""
        learned, true, what = run.result.pattern, pattern(truth), self.what
        marks = difference_marks(*(each.skeleton() if self.in_skeleton else each for each in (learned, true)))
        words = f"Yes: this is the true {what}."
        if len(marks) > 2:
            words = f"No. It differs from the true {what} at {count(len(marks), 'pair')}."
        elif marks:
            faults = {"missing": "is missing", "extra": "is extra", "turned": "is directed wrongly"}
            words = f"No: {listing(f'{u} – {v} {faults[mark]}' for (u, v), mark in marks.items())}."
        if marks and run.result.settings.method.stable:
            words += " Stable is not the same as right."
        in_sight = {ends: mark for ends, mark in marks.items() if self.positions.keys() >= set(ends)}
        panels = (
            Panel(draw(self.shown(true), self.positions), f"The true {what}"),
            Panel(draw(self.shown(learned), self.positions, in_sight), run.title),
        )
        return Slide("Is it right?", words, panels)

    def step(self, run: Take, record: object, words: str, *, asking: bool = False) -> Iterator[Slide]:
        """The frame that shows a record. A long film may have left it out, and then the result stands for it."""
        number = run.film.find(record)
        if number is None:
            yield Slide(run.title, words, (Panel(self.picture(self.shown(run.result.pattern))),))
            return
        picture = step_picture(run.film, number, self.positions, asking=asking)
        yield Slide(run.title, words, (Panel(picture),), step_rows(run.film, number, asking=asking))

    def _untried(self, run: Take, link: Link, test: SkeletonTest) -> Iterator[Slide]:
        """The graph just after the removal, with the test that it put out of reach."""
        rule = f"Sets come only from ad({test.u}), the nodes still joined to {test.u}."
        for slide in self.step(run, link.record, f"{rule} Now {link.text.removeprefix('so ')}."):
            picture, edge = slide.panels[0].picture, pair(test.u, test.v)
            marks = dict.fromkeys(test.given, "given") | dict.fromkeys(edge, "test")
            nodes = tuple(replace(node, mark=marks.get(node.name, "plain")) for node in picture.nodes)
            edges = tuple(
                replace(each, mark="differs") if pair(each.u, each.v) == edge else each
                for each in picture.edges
                if each.mark == "plain" or pair(each.u, each.v) == edge
            )
            table = slide.table if getattr(link.record, "given", None) == test.given else None
            yield replace(slide, panels=(Panel(Picture(nodes, edges)),), table=table)

    def _frozen(self, run: Take, earlier: SkeletonTest, lost: SkeletonTest) -> Iterator[Slide]:
        """How a stable algorithm makes both removals, if it does."""
        side, label = Side(run.result, 0, run.label), sentence(run.result.settings.method.label)
        first, second = side.removal(earlier.u, earlier.v), side.removal(lost.u, lost.v)
        if not (run.result.settings.method.stable and first and second and first.level == second.level):
            return
        if set(first.given) != set(earlier.given):
            return
        members = {first.u, first.v} & set(second.given)
        is_later = (run.film.find(second) or 0) > (run.film.find(first) or 0)
        if is_later and members and second.u in (first.u, first.v):
            same = f"It gets the same answer, {statement(first.u, first.v, first.given)}, and that edge goes."
            yield from self.step(run, first, f"Now {label}, in the same order. {same}")
            frozen = f"But {label} froze ad({second.u}) when the level began, with {min(members)} in it."
            tried = f"So {braces(second.given)} is tried, and {second.u} – {second.v} goes."
            yield from self.step(run, second, f"{frozen} {tried}")
