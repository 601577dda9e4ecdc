"""The last section: the result against the truth, and for each error the step that led to it."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from lwfcore.graph import ChainGraph, Graph, Pair, c_separated, pair
from lwfcore.phrases import braces, count, listing, statement
from lwfcore.player.frames import Edge, Finding, Frame, Section
from lwfcore.player.narrator import Narrator

Cause = tuple[int, str]
"""The number of a frame, and what happened there."""
_KINDS = {"missing": "missing edge", "extra": "extra edge", "turned": "wrong direction"}


def summary_section(narrator: Narrator, sections: Sequence[Section]) -> Section:
    """One frame, which draws the pattern with its errors marked. It lists them, or else the pattern's edges."""
    result, errors = narrator.result, narrator.errors
    found, what = narrator.found, "skeleton" if narrator.skeleton_only else "pattern"
    edges = count(len(found.pairs), "edge")
    if narrator.truth is not None and errors:
        causes, kinds = _Causes(narrator, narrator.truth, sections), Counter(errors.values())
        findings = [causes.finding(ends) for kind in _KINDS for ends in errors if errors[ends] == kind]
        tally = listing(count(kinds[kind], words) for kind, words in _KINDS.items() if kinds[kind])
        sentence = f"The result has {edges}. Against the true {what}, it has {tally}."
    else:
        findings = [Finding(ends, "plain", _spelt(found, ends)) for ends in sorted(found.pairs)]
        verdict = f"No errors: it is the true {what}."
        if narrator.truth is None:
            verdict = "The true graph is unknown, so errors can't be marked."
        sentence = f"The result has {edges}. {verdict}"
    beyond = [] if narrator.skeleton_only else sorted((result.largest or found).arrows - found.arrows)
    lit = tuple(_drawn(found, ends, mark) for ends, mark in errors.items())
    frame = Frame(sentence, "summary", lit=lit, changes=tuple(Edge(u, w) for u, w in beyond))
    return Section("summary", "Errors" if errors else "The result's edges", "Summary", (frame,), findings=(*findings,))


def _drawn(graph: Graph, ends: Pair, mark: str) -> Edge:
    u, v = ends[::-1] if graph.edge(*ends) == "<-" else ends
    return Edge(u, v, (u, v) in graph.arrows, mark)


def _spelt(graph: Graph, ends: Pair) -> str:
    u, v, directed, _ = _drawn(graph, ends, "plain")
    return f"{u} {'→' if directed else '–'} {v}"


class _Causes:
    """Finds the frame behind each error. A long film keeps these frames, whatever else it leaves out."""

    def __init__(self, narrator: Narrator, truth: ChainGraph, sections: Sequence[Section]) -> None:
        self.narrator, self.result, self.truth = narrator, narrator.result, truth
        self.frames: list[Frame] = []
        self.tests: dict[Pair, list[int]] = defaultdict(list)
        self.last_change: dict[Pair, int] = {}
        self.first_look: dict[Pair, int] = {}
        self.last_phase = 0
        for section in sections:
            before = section.key not in ("start", "votes", "h-star", "pattern", "largest")
            self.last_phase = len(self.frames) if before else self.last_phase
            for number, frame in enumerate(section.frames if before else (), len(self.frames)):
                self.last_change |= {pair(edge.u, edge.v): number for edge in (*frame.changes, *frame.lit)}
                if frame.pair:
                    self.first_look.setdefault(pair(*frame.pair), number)
                if isinstance(frame.anchor, tuple) and frame.anchor[0] == "test":
                    self.tests[pair(*frame.pair)].append(number)
            self.frames += section.frames
        self.at: dict[Hashable, int] = {frame.anchor: number for number, frame in enumerate(self.frames)}

    def finding(self, ends: Pair) -> Finding:
        """An error, in words, with its cause."""
        kind = self.narrator.errors[ends]
        found, true = _spelt(self.narrator.found, ends), _spelt(self.narrator.true_pattern, ends)
        cause, words = {
            "missing": (self._missing, f"{true} is missing."),
            "extra": (self._extra, f"{found} is extra."),
            "turned": (self._turned, f"{found} should be {true}."),
        }[kind]
        return Finding(ends, kind, words, *cause(ends))

    def _missing(self, ends: Pair) -> Cause:
        removals = [number for number in self.tests[ends] if self.frames[number].tone == "removed"]
        if not removals:
            return self._step(ends, "No step of the search added it.")
        return removals[0], f"The test of {self._claim(removals[0])} wrongly said “independent”."

    def _extra(self, ends: Pair) -> Cause:
        apart = [number for number in self.tests[ends] if c_separated(self.truth, *ends, self.frames[number].given)]
        for number in sorted(apart, key=lambda number: not self.frames[number].wrong):
            frame = self.frames[number]
            if frame.wrong:
                return number, f"The test of {self._claim(number)} wrongly said “dependent”."
            how = "was never tried" if frame.tone == "differs" else "couldn't be tested"
            return number, f"{braces(frame.given)} separates them, but {how}."
        if not self.tests[ends] and (ends in self.last_change or not self.result.trace.levels):
            return self._step(ends, "No step took it out.")
        if ends in self.narrator.unread:
            return max(self.tests[ends], default=self.last_phase), "Every test kept it. They are too many to search."
        return self._never_tried(ends)

    def _never_tried(self, ends: Pair) -> Cause:
        """The true parents and neighbours of one end separate the pair. Blame the loss of one, if one was lost."""
        sets = ((end, sorted(self.truth.parents[end] | self.truth.neighbours[end])) for end in ends)
        end, given = min((each for each in sets if c_separated(self.truth, *ends, each[1])), key=lambda e: len(e[1]))
        words = f"{braces(given)} separates them, but was never tried"
        lost = [(self._missing(pair(end, node))[0], node) for node in given if not self.result.pattern.edge(end, node)]
        if lost:
            return min(lost)[0], f"{words}: {end} – {min(lost)[1]} was wrongly removed."
        if self.tests[ends]:
            return self.tests[ends][-1], f"{words}: the pair's last test was {self._claim(self.tests[ends][-1])}."
        return self.last_phase, f"{words}."

    def _turned(self, ends: Pair) -> Cause:
        held, true = _drawn(self.result.h_star, ends, ""), _drawn(self.narrator.true_pattern, ends, "")
        if held.directed and held[:2] in self.truth.arrows:
            number, arrow = self.at["ArrowVerdict", held.u, held.v], f"{held.u} → {held.v}"
            if true.directed:
                return number, f"{arrow} was found, but other errors left it in no complex, so it became a line."
            return number, f"{arrow} is true, but only other errors put it in a complex."
        if not self.result.settings.method.voting:
            return self._step(ends, "No step of the search turned it.")
        votes = self._ballots(held.u, held.v, "complex") if held.directed else []
        if votes:
            return votes[0], self._ballot_words(votes[0], f"voted for {held.u} → {held.v}")
        for u, w in (ends, ends[::-1]):
            if (verdict := self.at.get(("EdgeVerdict", u, w))) is not None:
                return verdict, self.frames[verdict].sentence
        return self._no_vote(true.u, true.v)

    def _no_vote(self, u: str, w: str) -> Cause:
        if dropped := self._ballots(u, w, "faint"):
            return dropped[0], self._ballot_words(dropped[0], f"voted for {u} → {w}, but the vote was dropped")
        witnesses = self.narrator.witnesses(u, w)
        for v in witnesses:
            if (number := self.at.get(("ballot", u, v, w))) is not None:
                return number, self._ballot_words(number, f"cast no vote for {u} → {w}")
        for v in witnesses:
            if self.result.pattern.edge(u, v):
                return self._extra(pair(u, v))[0], f"{v} had no vote on it, since the extra edge {u} – {v} stayed."
        for v in witnesses:
            if (number := self.last_change.get(pair(u, v))) is not None:
                return number, f"{v} had no say, since {u} – {v} went before any separating set was sought."
        return next(n for n, frame in enumerate(self.frames) if frame.line == "poll"), "No vote was cast for it."

    def _ballots(self, u: str, w: str, tone: str) -> list[int]:
        """The frames of the ballots on u -> w that ended one way, those with a wrong test first."""
        numbers = (self.at.get(("ballot", u, v, w)) for v in self.result.nodes)
        found = [number for number in numbers if number is not None and self.frames[number].tone == tone]
        return sorted(found, key=lambda number: not self.frames[number].wrong)

    def _ballot_words(self, number: int, deed: str) -> str:
        frame = self.frames[number]
        u, v = frame.pair
        if self.truth.edge(u, v):
            return f"{v} {deed}, after the true edge {u} – {v} was removed."
        return f"{v} {deed}{', after a wrong test' * bool(frame.wrong)}."

    def _step(self, ends: Pair, otherwise: str) -> Cause:
        """The learner's last change to a pair, or else its first look at it, or else the start of its last phase."""
        number = self.last_change.get(ends, self.first_look.get(ends))
        return (self.last_phase, otherwise) if number is None else (number, self.frames[number].sentence)

    def _claim(self, number: int) -> str:
        frame = self.frames[number]
        return statement(frame.pair[0], frame.pair[1], frame.given)
