"""An explanation as the chain that it is: from the first cause, link by link, to the difference."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from lwfcore.analysis.order.explanation import Fact, Side, explain, never_tried
from lwfcore.graph import Graph, c_separated, pair
from lwfcore.graph.names import as_name
from lwfcore.learning import Result
from lwfcore.learning.trace import ArrowVerdict, Ballot, SkeletonTest, Step, TableRow
from lwfcore.learning.trace.events import Event
from lwfcore.phrases import braces, listing, sentence, statement


@dataclass(frozen=True)
class Link:
    """One clause of a cascade, and the step that shows it.

    Attributes:
        text: The clause.
        run: Whether the step is in the first (0) or the second (1) run.
        record: That step, from the run's trace.
        wrong: Whether the step is a test that the true graph contradicts.
        removal: Whether it is the removal of an edge that cost another its test.
        untried: For a test that this run lost in that way, the other run's record of it.
    """

    text: str
    run: int
    record: Event
    wrong: bool = False
    removal: bool = False
    untried: SkeletonTest | None = None

    @property
    def given(self) -> tuple[str, ...]:
        """The set that the step conditions on, or would have."""
        if self.untried:
            return self.untried.given
        if isinstance(self.record, Ballot):
            return self.record.checks[0].given if len(self.record.checks) == 1 else ()
        return self.record.given if isinstance(self.record, SkeletonTest | TableRow | Step) else ()

    @property
    def nodes(self) -> tuple[str, ...]:
        """The nodes that the step is about, its set last."""
        step = self.untried or self.record
        named = [getattr(step, end) for end in "uvw" if hasattr(step, end)]
        named += (self.record.complex or ()) if isinstance(self.record, ArrowVerdict) else ()
        return tuple(dict.fromkeys((*named, *self.given)))


def cascade(
    first: Result,
    second: Result,
    u: str,
    v: str,
    labels: tuple[str, str] = ("order 1", "order 2"),
    *,
    truth: Graph | None = None,
) -> tuple[Link, ...]:
    """Why two runs differ at a pair, cause first. With the true graph, wrong tests are named as such.

    Where the traces show no chain, as between unlike learners, the links are each run's own last word on the pair.

    Args:
        first: One run.
        second: Another on the same test, which differs only in its ordering or its algorithm.
        u: One end of the pair.
        v: Its other end.
        labels: What the clauses call the two runs.
        truth: The true graph, if it is known.

    Returns:
        The links, from the first cause to the difference.

    Raises:
        GraphError: If `u` or `v` is not a variable.
        SettingError: If the runs agree on the pair, or differ in other settings.

    >>> from lwfcore import learn
    >>> from lwfcore.classroom.examples import example
    >>> scenario = example("example-1")
    >>> runs = [learn(scenario.test(), algorithm="opc", order=order) for order in scenario.orders]
    >>> for link in cascade(*runs, "a", "e", truth=scenario.graph):
    ...     print(link.text)
    Under order 2, a wrong test says c ⊥ e | {a, b, d}
    so c – e goes
    so c has left ad(e), and {b, c, d} is never tried for e – a
    so a – e stays under order 2, while under order 1 that set removes it
    """
    facts = explain(first, second, u, v, labels).facts
    sides, links = (Side(first, 0, labels[0]), Side(second, 1, labels[1])), list[Link]()
    if not any(fact.link for fact in facts):
        return tuple(Link(fact.sentence[:-1], fact.run, fact.record) for fact in facts if fact.record is not None)
    for fact in reversed(facts):
        if fact.lost:
            links += _lost_test(sides, fact, truth)
        elif fact.record is not None and (fact.link or fact is facts[-1]):
            text, wrong = fact.link or fact.sentence[:-1], _is_wrong(fact.record, truth)
            text += " (a wrong test)" * wrong
            if links:
                text = text if text.startswith("but ") else f"so {text}"
            elif not text.startswith(tuple(f"{name} " for name in first.nodes)):  # a name keeps its own case
                text = sentence(text)
            links.append(Link(text, fact.run, fact.record, wrong))
    return (*links, *_arrow(sides, as_name(u), as_name(v)))


def against_the_truth(first: Result, second: Result, u: str, v: str, truth: Graph) -> str:
    """Which answers behind a difference the true graph contradicts, or that none does."""
    records = [fact.record for fact in explain(first, second, u, v).facts]
    records += [link.record for link in cascade(first, second, u, v)]
    answers = [answer for record in records for answer in _answers(record) if answer[-1] is not None]
    wrong = dict.fromkeys(
        f"{statement(*pair(a, b), sorted(given))} is {'false' if said else 'true'}"
        for a, b, given, said in answers
        if said != c_separated(truth, a, b, given)
    )
    if wrong:
        tests = "a test" if len(wrong) == 1 else "the tests"
        return f"In the true graph {listing(wrong, most=2)}, but {tests} said otherwise."
    held = truth.spell(pair(u, v)) if pair(u, v) in truth.pairs else f"no edge {u} – {v}"
    if not answers:
        return f"This chain rests on no single test. The true graph has {held}."
    return f"The true graph contradicts none of the answers in this chain. It has {held}."


def _answers(record: Event | None) -> Iterator[tuple[str, str, tuple[str, ...], bool | None]]:
    """The pair, the set and the answer of each test that a step rests on."""
    if isinstance(record, SkeletonTest):
        yield record.u, record.v, record.given, record.answer.independent
    elif isinstance(record, Step) and record.answer and (record.edges or record.about):
        ends = record.edges[0][::2] if record.edges else record.about
        yield ends[0], ends[1], record.given, record.answer.independent
    elif isinstance(record, Ballot):
        for check in record.checks:
            yield record.u, record.v, check.given, True
            if check.answer is not None:
                yield record.u, record.v, (*check.given, record.w), check.answer.independent


def _lost_test(sides: tuple[Side, Side], fact: Fact, truth: Graph | None) -> list[Link]:
    """A removal, and the set that it put out of reach. If only one run made that removal, the chain starts earlier."""
    assert fact.lost is not None and fact.record is not None
    (earlier, test), side, other = fact.lost, sides[fact.run], sides[1 - fact.run]
    before: list[Link] = []
    if earlier.level < test.level and not earlier.clique and (root := never_tried(other, earlier)).lost:
        before = _lost_test(sides, root, truth)
    wrong, claim = _is_wrong(earlier, truth), statement(earlier.u, earlier.v, earlier.given)
    asked = f"{side.label}, a {'wrong ' * wrong}test says {claim}"
    (member,) = {earlier.u, earlier.v} - {test.u}
    untried = f"so {member} has left ad({test.u}), and {braces(test.given)} is never tried for {test.u} – {test.v}"
    tested = Link(f"so only under {asked}" if before else f"Under {asked}", side.index, earlier, wrong)
    gone = replace(tested, text=f"so {earlier.u} – {earlier.v} goes", wrong=False, removal=True)
    return [*before, tested, gone, Link(untried, side.index, fact.record, untried=test)]


def _arrow(sides: tuple[Side, Side], u: str, v: str) -> list[Link]:
    """The last link, where both runs have the edge and direct it differently."""
    patterns = [side.result.pattern for side in sides]
    kinds = [each.edge(u, v) for each in patterns]
    if None in kinds or kinds[0] == kinds[1]:
        return []
    side = sides[kinds[0] == "-"]
    verdict = next(each for each in side.result.trace.arrow_verdicts if pair(each.u, each.w) == pair(u, v))
    forms = (f"{each.spell((verdict.u, verdict.w))} under {s.label}" for each, s in zip(patterns, sides, strict=True))
    return [Link(f"so the pattern has {', but '.join(forms)}", side.index, verdict)]


def _is_wrong(record: Event, truth: Graph | None) -> bool:
    return (
        truth is not None
        and isinstance(record, SkeletonTest)
        and not c_separated(truth, record.u, record.v, record.given)
    )
