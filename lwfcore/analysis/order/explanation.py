"""Why two runs differ at an edge, worked out from their traces.

Every difference goes back to one of two roots: a set that one run never tried because a member had just left the
adjacency set, or two separating sets of which each run met a different one first. The functions here walk from the
pattern back through H* and the votes to such a root. LCD adds a third: the ordering decides which nodes share a clique.
"""

from dataclasses import dataclass, field, replace
from itertools import chain, combinations
from math import isclose

from lwfcore.errors import SettingError
from lwfcore.graph import pair
from lwfcore.graph.names import as_name
from lwfcore.learning import PC_ALGORITHMS, LcdResult, Result
from lwfcore.learning.mblwf import BlanketResult
from lwfcore.learning.pc_like.result import PcResult
from lwfcore.learning.trace import Ballot, SkeletonTest, Step
from lwfcore.learning.trace.events import Event
from lwfcore.learning.trace.levels import Level
from lwfcore.phrases import braces, count


@dataclass(frozen=True)
class Fact:
    """One sentence of an explanation, and the record of the first (0) or second (1) run's trace that it rests on."""

    sentence: str
    run: int
    record: Event | None
    link: str = field(default="", compare=False)
    """For a cascade: what follows here from the facts after it, in a clause that speaks of both runs."""
    lost: tuple[SkeletonTest, SkeletonTest] | None = None
    """For a set that was never tried: the removal that took a member away, and the other run's test of that set."""


@dataclass(frozen=True)
class Explanation:
    """Facts that lead from a difference back to its cause, which comes last.

    Attributes:
        facts: Each has a `sentence`, the `run` that it is about (0 or 1), and the `record` of that run's trace behind
            it, if any. Printing the explanation gives all the sentences.
    """

    facts: tuple[Fact, ...]

    @property
    def cause(self) -> Fact:
        """The step at which the runs part."""
        return self.facts[-1]

    def __str__(self) -> str:
        return " ".join(fact.sentence for fact in self.facts)


def explain(
    first: Result, second: Result, u: str, v: str, labels: tuple[str, str] = ("order 1", "order 2")
) -> Explanation:
    """Why two runs on the same test differ at a pair: in its edge, its arrow or its separating set.

    Args:
        first, second: The runs. They may differ in the ordering and the algorithm.
        u, v: The pair, such as one of `compare(first, second).pairs`.
        labels: What the sentences call the two runs.

    Returns:
        An `Explanation`. Its `cause` is the step at which the runs part.

    Raises:
        GraphError: If a name is no variable of the runs.
        SettingError: If the runs agree on the pair, or differ in alpha, complex_rule, max_depth or knowledge. Two
            PC-like runs must have the same fdr too.

    >>> from lwfcore import learn
    >>> from lwfcore.classroom.examples import example
    >>> scenario = example("example-1")
    >>> runs = [learn(scenario.test(), algorithm="opc", order=order) for order in scenario.orders]
    >>> print(explain(*runs, "a", "e").cause.sentence)
    Under order 2, c – e went first, so c was no longer in ad(e) and {b, c, d} was never tried for e – a.
    """
    a, b = Side(first, 0, labels[0]), Side(second, 1, labels[1])
    first.pattern.known((u, v))
    u, v = as_name(u), as_name(v)
    alike = {first.settings.algorithm, second.settings.algorithm} <= set(PC_ALGORITHMS)  # only these take fdr
    if any(getattr(first.settings, key) != getattr(second.settings, key) for key in _SHARED + ("fdr",) * alike):
        raise SettingError("Runs can be explained only if they differ in nothing but the ordering and the algorithm.")
    if first.pattern.edge(u, v) == second.pattern.edge(u, v):
        if first.separating_set(u, v) == second.separating_set(u, v):
            raise SettingError(f"The two runs agree on {u} and {v}, so there is nothing to explain.")
        return Explanation(tuple(_sets(a, b, u, v)))
    for side, other in ((a, b), (b, a)):
        alike = isinstance(side.result, PcResult) and not side.result.votes.stopped and not side.by_cliques
        if side.result.partial and not (alike and len(side.result.trace.levels) >= len(other.result.trace.levels)):
            return Explanation((side.fact("the budget cut the run short, so its answer is partial", None),))
    if not (isinstance(first, PcResult) and isinstance(second, PcResult)) or a.blankets != b.blankets:
        return Explanation((a.own_account(u, v), b.own_account(u, v)))
    if first.h_star.edge(u, v) != second.h_star.edge(u, v):
        return Explanation(tuple(_h_star(a, b, u, v)))
    return Explanation(tuple(_pattern(a, b, u, v) if first.pattern.edge(u, v) != "-" else _pattern(b, a, u, v)))


_SHARED = ("alpha", "complex_rule", "max_depth", "knowledge")


@dataclass(frozen=True)
class Side:
    """One run, with the look-ups that an explanation needs."""

    result: Result
    index: int
    label: str

    def fact(self, text: str, record: Event | None, link: str = "") -> Fact:
        return Fact(f"Under {self.label}, {text}.", self.index, record, link)

    @property
    def removing_tests(self) -> list[SkeletonTest]:
        """The tests that removed edges after level 0, in order. For LCD, several cliques may each lose one edge."""
        levels = (phase for phase in self.result.trace.phases if isinstance(phase, Level) and phase.size)
        return [test for level in levels for test in level.removing_tests]

    @property
    def by_cliques(self) -> bool:
        return isinstance(self.result, LcdResult)

    @property
    def blankets(self) -> object:
        """MbLWF's. Runs that start from different ones part before any level."""
        return self.result.blankets if isinstance(self.result, BlanketResult) else None

    @property
    def vote_alpha(self) -> float:
        return self.result.vote_alpha if isinstance(self.result, PcResult) else self.result.settings.alpha

    def dropping(self, u: str, v: str) -> Step | None:
        """The step at which `fdr` dropped an edge, if it did."""
        return None if self.result.settings.fdr is None else self.result.trace.last_step(u, v)

    def holding(self, *nodes: str) -> list[tuple[str, ...]]:
        """The cliques that hold all of some nodes. But for LCD, all the variables are one."""
        cliques = self.result.cliques if isinstance(self.result, LcdResult) else [self.result.nodes]
        return [clique for clique in cliques if set(clique).issuperset(nodes)]

    def removal(self, u: str, v: str) -> SkeletonTest | None:
        """The first test that removed an edge, at any level."""
        marginal = self.result.separating_set(u, v) == () and self.holding(u, v)
        level_0 = self.result.trace.skeleton_tests(0, removals_only=True) if marginal else ()
        return next((test for test in chain(self.removing_tests, level_0) if {test.u, test.v} == {u, v}), None)

    def own_account(self, u: str, v: str) -> Fact:
        """What the run itself says of a pair, with no claim about the other run."""
        if test := self.removal(u, v):
            return self.fact(f"{braces(test.given)} separates {test.u} and {test.v}, so {test.u} – {test.v} goes", test)
        if pair(u, v) in self.result.settings.knowledge.forbidden:
            return self.fact(f"your knowledge allows no edge between {u} and {v}", None)
        if step := self.dropping(u, v):
            return self.fact(f"in the step-up rule, {step.sentence[:-1]}", step)
        step, edge = self.result.trace.last_step(u, v), self.result.pattern.edge(u, v)
        if not self.holding(u, v) and step:
            return self.fact(f"{u} and {v} share no clique of the junction tree. {step.sentence[:-1]}", step)
        ending = f"the pattern has {self.result.pattern.spell((u, v))}" if edge else f"{u} and {v} are not adjacent"
        return self.fact(f"{ending}. {step.sentence.rstrip('.')}" if step and not self.by_cliques else ending, step)

    def ballot(self, u: str, w: str, v: str) -> Ballot:
        return next(ballot for poll in self.result.trace.polls([(u, v)]) for ballot in poll.ballots if ballot.w == w)

    def counted(self, u: str, w: str) -> dict[tuple[str, str, str], float]:
        """The votes on an edge, either way, that count."""
        votes = self.result.trace.votes.items()
        return {vote: strength for vote, (strength, counts) in votes if counts and {u, w} == set(vote[:2])}


def _skeleton(a: Side, b: Side, u: str, v: str) -> list[Fact]:
    """One run removes the edge. The other can't have tried that set, or it would have removed the edge too."""
    remover, keeper = (a, b) if a.result.pattern.edge(u, v) is None else (b, a)
    if test := remover.removal(u, v):
        link = f"{u} – {v} stays under {keeper.label}, while under {remover.label} that set removes it"
        return [replace(remover.own_account(u, v), link=link), never_tried(keeper, test)]
    kept = f"no set that is tried separates {u} and {v}"
    if keeper.result.settings.fdr is not None and remover.dropping(u, v):
        kept = f"the step-up rule keeps {u} – {v}, whose p-value and threshold depend on which tests were made"
    return [keeper.fact(kept, None), remover.own_account(u, v)]


def never_tried(side: Side, test: SkeletonTest) -> Fact:
    """Why a run didn't remove an edge by the test that the other run removed it by."""
    u, v, trace, own = test.u, test.v, side.result.trace, side.removal(test.u, test.v)
    untried = f"{braces(test.given)} was never tried for {u} – {v}"
    if not side.result.asked.ask(u, v, test.given, alpha=side.result.settings.alpha).independent:
        return side.fact("the test is random, and doesn't find them independent given that set", None)
    # LCD may be done with the edge after its cliques: it lost the edge there, or passes it by afterwards.
    level = next((each for each in trace.phases if each.key == f"level-{test.level}"), None)
    passed = (
        isinstance(level, Level) and level.exempt is not None and level.exempt[tuple(side.result.test.places((u, v)))]
    )
    within = side.holding(u, v, *test.given)[:1] if passed or (own and own.clique) else None
    if within == []:
        return side.fact(f"no clique holds {u}, {v} and all of {braces(test.given)}, so {untried}", None)
    for member in test.given:
        if not side.holding(u, member):
            return side.fact(f"{u} and {member} share no clique, so {untried}", trace.last_step(u, member))
    members = {pair(u, member): member for member in test.given}
    gone = (t for t in side.removing_tests if pair(t.u, t.v) in members and (not within or t.clique == within[0]))
    marginal = filter(None, (side.removal(*ends) for ends in members if side.result.separating_set(*ends) == ()))
    if (earlier := next(marginal, None) or next(gone, None)) is None:
        return side.fact(untried, None)
    same = earlier.level == test.level and not earlier.clique
    rows = trace.paper_table(test.level) if same else ()
    lost = next((row for row in rows if (row.u, row.v) == (u, v) and not row.within), None)
    when = (
        "went first" if same else "went in a clique" if earlier.clique else f"had already gone at level {earlier.level}"
    )
    reason = f"{earlier.u} – {earlier.v} {when}, so {members[pair(earlier.u, earlier.v)]} was no longer in ad({u})"
    return replace(side.fact(f"{reason} and {untried}", lost or earlier), lost=(earlier, test))


def _sets(a: Side, b: Side, u: str, v: str) -> list[Fact]:
    """Both runs separate the pair, with different sets."""
    first, second = a.removal(u, v), b.removal(u, v)
    if first is None or second is None:
        return [a.own_account(u, v), b.own_account(u, v)][:: -1 if first is None else 1]
    if second.level < first.level:
        return _sets(b, a, u, v)
    sets = braces(first.given), braces(second.given)
    both = Fact(f"By the tests, both {sets[0]} and {sets[1]} separate {u} and {v}.", a.index, first)
    if first.level < second.level:
        link = f"{b.label} goes on to separate {u} and {v} by {sets[1]}, where {a.label} uses {sets[0]}"
        return [replace(both, link=link), never_tried(b, first)]
    cause = f"{sets[1]} is tried first and becomes their separating set, where {a.label} comes to {sets[0]} first"
    link = f"but {a.label} meets {sets[0]} first, and separates {u} and {v} by that"
    return [replace(both, link=link), b.fact(cause, second, f"{b.label} separates {u} and {v} by {sets[1]}")]


def _h_star(a: Side, b: Side, u: str, w: str) -> list[Fact]:
    """The edge differs in H*: it is in one skeleton only, or its strongest votes differ."""
    if None in (a.result.h_star.edge(u, w), b.result.h_star.edge(u, w)):
        return _skeleton(a, b, u, w)
    ours, theirs = a.counted(u, w), b.counted(u, w)
    unequal = (vote for vote in sorted(ours | theirs) if not isclose(ours.get(vote, -1), theirs.get(vote, -1)))
    vote = max(unequal, key=lambda vote: max(ours.get(vote, -1), theirs.get(vote, -1)))
    return _vote(a, b, *vote) if ours.get(vote, -1) > theirs.get(vote, -1) else _vote(b, a, *vote)


def _vote(a: Side, b: Side, u: str, w: str, v: str) -> list[Fact]:
    """In run a, v's vote for u -> w is cast, or counts, or is stronger, and in run b it isn't."""
    ours = a.ballot(u, w, v)
    link = f"{v} votes for {u} → {w} under {a.label}, but not under {b.label}"
    cast = a.fact(f"{v} votes for {u} → {w}: {_grounds(ours)}", ours, link)
    if v in b.result.h_star.adjacent[u]:
        return [cast, b.fact(f"{u} and {v} are adjacent, so {v} has no vote", None), *_skeleton(a, b, u, v)]
    if not b.holding(u, v):
        return [cast, b.fact(f"no test separates {u} and {v}, so {v} has no vote", None), b.own_account(u, v)]
    theirs = b.ballot(u, w, v)
    if theirs.outcome == "vote" and ours.counts and not theirs.counts:
        dropped = b.fact(f"the matched rule drops that vote: no vote of {u} completes a complex with it", theirs)
        link = f"the vote of {v} for {u} → {w} is matched from the other end only under {a.label}"
        return [replace(cast, link=link), dropped, *_partner(a, b, u, w, v)]
    outcome = f"does not vote for {u} → {w}"
    if theirs.outcome == "vote":
        outcome = f"votes for {u} → {w} too, but on less evidence (a larger p-value)"
        cast = replace(
            cast, link=f"the test behind {u} → {w} has a smaller p-value under {a.label} than under {b.label}"
        )
    return [cast, b.fact(f"{v} {outcome}: {_grounds(theirs)}", theirs), *_electorate(a, b, u, v)]


def _grounds(ballot: Ballot) -> str:
    u, v, w = ballot.u, ballot.v, ballot.w
    if len(ballot.checks) != 1:
        return f"{count(len(ballot.checks), 'set')} separate {u} and {v}, and {ballot.holding} still do with {w} added"
    given, answer = braces(ballot.checks[0].given), ballot.checks[0].answer
    if answer is None:
        return f"the set that separates {u} and {v} is {given}, which already holds {w}"
    effect = {True: "leaves them independent", False: "makes them dependent", None: "is untestable"}[answer.independent]
    return f"{given} separates {u} and {v}, and adding {w} {effect}"


def _electorate(a: Side, b: Side, u: str, v: str) -> list[Fact]:
    """Why the sets that have a say on a pair differ."""
    rules = a.result.settings.method.voting, b.result.settings.method.voting
    if rules[0] != rules[1]:
        return [Fact("The two algorithms count the separating sets by different rules.", b.index, None)]
    if not a.result.test.repeatable and a.result.separating_set(u, v) == b.result.separating_set(u, v):
        return [Fact("The test is random, and gave the two runs different answers.", b.index, None)]
    changed = [
        (end, other) for end in (u, v) for other in a.result.h_star.adjacent[end] ^ b.result.h_star.adjacent[end]
    ]
    same = a.result.separating_set(u, v) == b.result.separating_set(u, v) if rules[0] == "found" else not changed
    if same and a.vote_alpha != b.vote_alpha:
        levels = f"{a.vote_alpha:g} under {a.label}, and {b.vote_alpha:g} under {b.label}"
        return [Fact(f"With fdr, the edges that stay set the level of the votes' tests: {levels}.", b.index, None)]
    if rules[0] == "found":
        return _sets(a, b, u, v)
    return [fact for ends in sorted(changed)[:1] for fact in _skeleton(a, b, *ends)]


def _partner(a: Side, b: Side, u: str, w: str, v: str) -> list[Fact]:
    """A vote is matched in run a only: its partner vote is missing in run b, or the complex's path is."""
    partners = sorted(z for tail, z, witness in a.result.trace.votes if (tail, witness) == (v, u))
    for z in [z for z in partners if a.result.trace.votes[v, z, u][1] and (v, z, u) not in b.result.trace.votes]:
        return _vote(a, b, v, z, u) if z in b.result.h_star.adjacent[v] else _skeleton(a, b, v, z)
    return []


def _pattern(a: Side, b: Side, u: str, w: str) -> list[Fact]:
    """Both runs' H* have the arrow, and only in run a is it part of a complex."""
    kept, dropped = (next(v for v in s.result.trace.arrow_verdicts if {v.u, v.w} == {u, w}) for s in (a, b))
    ours, theirs = a.result.h_star, b.result.h_star
    ends = next(ends for ends in combinations(kept.complex or (), 2) if ours.edge(*ends) != theirs.edge(*ends))
    link = f"{ours.spell(kept.complex or ())} is a complex only under {a.label}"
    return [
        a.fact(f"{kept.u} → {kept.w} stays an arrow: {kept.reason}", kept, link),
        b.fact("that is not a complex of H*, so the arrow becomes a line", dropped),
        *_h_star(a, b, *ends),
    ]
