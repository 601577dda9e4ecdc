"""Frames for the votes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from lwfcore.independence import Answer
from lwfcore.learning.trace import Ballot
from lwfcore.phrases import braces, count
from lwfcore.player.frames import Edge, Frame, Question, Section, View, anchor
from lwfcore.player.narrator import Narrator

EVENTFUL = ("vote", "unsure")


def votes_section(narrator: Narrator, ballots: Sequence[Ballot], *, unfoldable: bool) -> Section:
    """The ballots. Each stretch that casts no vote is one folded frame, followed by its own frames if `unfoldable`."""
    majority = narrator.result.settings.method.voting != "found"
    shown = [ballot for ballot in ballots if unfoldable or _is_telling(narrator, ballot)]
    frame_of = dict(zip(map(id, shown), _ballot_frames(narrator, shown, majority), strict=True))
    frames = [_opening(narrator, majority)]
    for eventful, stretch in groupby(ballots, lambda ballot: ballot.outcome in EVENTFUL):
        group = list(stretch)
        if not eventful:
            text = f"{count(len(group), 'check')} with no vote"
            frames.append(Frame(f"{text.capitalize()}, folded into one step.", "poll", View.FOLDED, row=(text,)))
        frames += [frame_of[id(ballot)] for ballot in group if id(ballot) in frame_of]
    middle = ("S (✓: also with w)", "Share") if majority else ("S", *narrator.figure_columns)
    return Section("votes", "Complexes: the votes", "Votes", tuple(frames), ("(u, v)", "w", *middle, "Vote"))


def _is_telling(narrator: Narrator, ballot: Ballot) -> bool:
    """Whether a long film keeps a ballot: it says something, or it may be behind an error."""
    return ballot.outcome in EVENTFUL or (ballot.u, ballot.v, ballot.w) in narrator.suspect_ballots


def _opening(narrator: Narrator, majority: bool) -> Frame:
    result = narrator.result
    sets = "each set that separates them" if majority else "the set S that separated them"
    sentence = (
        f"The lines that are left are the skeleton: {count(len(result.pattern.pairs), 'edge')}. To find arrows, take "
        f"each pair (u, v) with no edge, and add a neighbour w of u to {sets}. "
        "If that makes them dependent, v “votes” (our word) for u → w."
    )
    if narrator.vote_alpha != result.settings.alpha:
        sentence += f" To agree with the step-up rule, these tests use the level {narrator.vote_alpha:g} in place of α."
    return Frame(sentence, "poll")


def _ballot_frames(narrator: Narrator, ballots: Sequence[Ballot], majority: bool) -> Iterator[Frame]:
    tested = [(n, b, c) for n, b in enumerate(ballots) for c in b.checks if c.answer is not None]
    queries = [(ballot.u, ballot.v, (*check.given, ballot.w)) for _, ballot, check in tested]
    mistakes = narrator.mistakes(queries, [check.answer or Answer(None) for _, _, check in tested])
    wrong = {number: mistake for (number, _, _), mistake in zip(tested, mistakes, strict=True) if mistake}
    for number, ballot in enumerate(ballots):
        u, v, w, votes = ballot.u, ballot.v, ballot.w, ballot.outcome == "vote"
        grounds, cells = _by_majority(narrator, ballot) if majority else _by_found_set(narrator, ballot)
        sentence, outcome = _conclusion(narrator, ballot)
        frame = Frame(
            f"{grounds}, so {sentence}.",
            "vote" if ballot.outcome in EVENTFUL else "poll",
            View.ALL if ballot.outcome in EVENTFUL else View.UNFOLDED,
            row=(f"({u}, {v})", w, *cells, outcome),
            tone={"vote": "complex" if ballot.counts else "faint", "unsure": "ambiguous"}.get(ballot.outcome, ""),
            pair=(u, v),
            given=tuple(dict.fromkeys((*(ballot.checks[0].given if len(ballot.checks) == 1 else ()), w))),
            lit=(Edge(u, w, votes, "vote" if votes else "ambiguous" if ballot.outcome == "unsure" else "test"),),
            wrong=wrong.get(number, ""),
            anchor=anchor(ballot),
        )
        if ballot.outcome != "untestable":
            options = f"A vote for {u} → {w}", f"A vote for {w} → {u}", "No vote"
            question = Question(f"{grounds}. What does {v} say of {u} – {w}?", options, 0 if votes else 2)
            frame = replace(frame, question=question)
        yield frame


def _by_found_set(narrator: Narrator, ballot: Ballot) -> tuple[str, tuple[str, ...]]:
    u, v, w = ballot.u, ballot.v, ballot.w
    given, answer = braces(ballot.checks[0].given), ballot.checks[0].answer
    cells = (given, *narrator.figures(answer))
    if answer is None:
        return f"{given} separates {u} and {v}, and already holds {w}", cells
    state = {True: "stay independent", False: "become dependent", None: "can't be tested"}[answer.independent]
    figures = f" ({narrator.says(answer, narrator.vote_alpha)})" if answer.p is not None else ""
    return f"{given} separates {u} and {v}; with {w} added they {state}{figures}", cells


def _by_majority(narrator: Narrator, ballot: Ballot) -> tuple[str, tuple[str, ...]]:
    u, v, w, total = ballot.u, ballot.v, ballot.w, ballot.holding + ballot.breaking
    signs = {True: "✓", False: "✗", None: "?"}
    sets = [f"{braces(c.given)} {signs[c.answer is None or c.answer.independent]}" for c in ballot.checks[:6]]
    listed = "  ".join(sets + ["…"] * (len(ballot.checks) > 6)) or "none"
    if not total:
        return f"No subset of ad({u}) or ad({v}) that separates {u} and {v} can be tested with {w} added", (listed, "")
    share, (low, high) = f"{100 * ballot.holding / total:.0f}%", narrator.result.settings.thresholds
    band = {"vote": f"at most {low:g}%", "unsure": f"between {low:g}% and {high:g}%"}.get(ballot.outcome)
    return (
        f"{u} and {v} have {count(total, 'separating set')}; with {w} added, {ballot.holding} still "
        f"{'separates' if ballot.holding == 1 else 'separate'} them. {share} is {band or f'at least {high:g}%'}"
    ), (listed, share)


def _conclusion(narrator: Narrator, ballot: Ballot) -> tuple[str, str]:
    u, v, w = ballot.u, ballot.v, ballot.w
    if ballot.outcome == "unsure":
        return f"{v} is unsure of {u} – {w}", "unsure"
    if ballot.outcome != "vote":
        return f"{v} casts no vote on {u} – {w}", "none"
    if ballot.counts:
        return f"{v} votes for {u} → {w}", f"{u} → {w}"
    allowed = "->" in narrator.result.settings.knowledge.options(u, w)
    why = f"No vote of {u} matches it" if allowed else "Your knowledge rules that out"
    return f"{v} votes for {u} → {w}. {why}, so it is dropped", f"{u} → {w}, dropped"
