"""Frames for H*, the pattern step and the largest chain graph."""

from itertools import pairwise

from lwfcore.graph import Graph, complexes, measures
from lwfcore.learning.trace import ArrowVerdict, EdgeVerdict
from lwfcore.phrases import count
from lwfcore.player.frames import Edge, Frame, Question, Section, anchor
from lwfcore.player.narrator import Narrator


def h_star_section(narrator: Narrator) -> Section:
    """Each edge that the votes orient, tie or leave ambiguous."""
    verdicts = narrator.result.trace.edge_verdicts
    opening = "Now the votes are counted, and turn lines into arrows. The graph that this gives is called H*."
    opening += "" if verdicts else " Here no vote counts, so H* is all lines."
    frames = [Frame(opening, "orient"), *(_edge_frame(narrator, verdict) for verdict in verdicts)]
    columns = ("Edge", "Strongest for →", "Strongest for ←", "In H*")
    return Section("h-star", "Complexes: H*", "H*", tuple(frames), columns)


def pattern_section(narrator: Narrator) -> Section:
    """Each arrow of H*, kept or turned back into a line."""
    result = narrator.result
    opening = (
        "A complex is two arrows that meet, at one node or across lines (u → w – … – z ← v), with no other edge among "
        "its nodes. Arrows in no complex now become lines. What is left is called the pattern."
    )
    frames = [Frame(opening, "pattern"), *(_arrow_frame(result.h_star, v) for v in result.trace.arrow_verdicts)]
    found = count(len(complexes(result.pattern)), "complex", "complexes") if len(result.nodes) <= 100 else None
    whose = " of the best graph" if result.settings.method.scored else ", the algorithm's answer"
    closing = f"This is the pattern{whose}: {count(len(result.pattern.pairs), 'edge')}"
    closing += f" and {found}." if found else "."
    if narrator.truth is not None:
        shd = measures(result.pattern, narrator.truth).shd
        closing += f" It differs from the true pattern at {count(shd, 'pair')}." if shd else " It is the true pattern."
    frames.append(Frame(closing, "pattern"))
    return Section("pattern", "The pattern step", "Pattern", tuple(frames), ("Arrow", "Complex", "Result"))


def largest_section(narrator: Narrator) -> Section:
    """The arrows that the largest chain graph adds to the pattern."""
    result = narrator.result
    if result.largest is None:
        text = "No chain graph has this pattern, which can happen when tests err. So there is no largest chain graph."
        return Section("largest", "The largest chain graph", "Largest", (Frame(text, "largest"),))
    added = sorted(result.largest.arrows - result.pattern.arrows)
    frames = [
        Frame(
            f"Every chain graph with this pattern has the arrow {u} → {w}, although it is in no complex.",
            "largest",
            row=(f"{u} – {w}", f"{u} → {w}"),
            pair=(u, w),
            lit=(Edge(u, w, True, "changed"),),
            changes=(Edge(u, w, True),),
        )
        for u, w in added
    ]
    same = "" if added else " Here it is the pattern itself."
    closing = f"Many graphs may have this pattern. This one has the most lines: the “largest” chain graph.{same}"
    columns = ("In the pattern", "In the largest chain graph")
    return Section("largest", "The largest chain graph", "Largest", (*frames, Frame(closing, "largest")), columns)


def _edge_frame(narrator: Narrator, verdict: EdgeVerdict) -> Frame:
    u, w, outcome = verdict.u, verdict.w, verdict.outcome
    forward, backward = (
        "none" if strength is None else f"{strength:.3g}" if narrator.has_figures else "a vote"
        for strength in (verdict.forward, verdict.backward)
    )
    both = f"{u} – {w} has votes both ways"
    strengths = (
        f"The strongest votes (by −log p, so larger is surer) have {forward} for {u} → {w} and {backward} for {w} → {u}"
    )
    sentence, mark = {
        "arrow": (f"{u} – {w} has votes one way only, so it becomes {u} → {w}.", "plain"),
        "conflict": (f"{both}: a conflict. {strengths}, so {u} → {w} wins.", "conflict"),
        "tie": (f"{both}, and they are equally strong: a tied conflict, so it stays a line.", "conflict"),
        "ambiguous": (
            f"{u} – {w} has no vote, and the separating sets disagree on it, so it is ambiguous.",
            "ambiguous",
        ),
        "knowledge": (f"Your knowledge makes {u} – {w} the arrow {u} → {w}.", "knowledge"),
    }[outcome]
    directed, options = outcome not in ("tie", "ambiguous"), (f"{w} → {u}", f"{u} → {w}", f"{u} – {w}")
    prompt = f"{both}. {strengths if narrator.has_figures else 'They are equally strong'}. What is it in H*?"
    return Frame(
        sentence,
        "orient",
        row=(f"{u} – {w}", forward, backward, f"{u} → {w}" if directed else outcome),
        tone="" if mark == "plain" else mark,
        pair=(u, w),
        lit=(Edge(u, w, directed, "test" if mark == "plain" else mark),),
        changes=(Edge(u, w, directed, mark),),
        question=Question(prompt, options, 1 if directed else 2) if mark == "conflict" else None,
        anchor=anchor(verdict),
    )


def _arrow_frame(h_star: Graph, verdict: ArrowVerdict) -> Frame:
    u, w, found = verdict.u, verdict.w, verdict.complex
    lit = [Edge(u, w, False, "changed")]
    if found:
        lit = [Edge(u, w, True, "complex"), Edge(found[-1], found[-2], True, "complex")]
        lit += [Edge(a, b, False, "complex") for a, b in pairwise(found[1:-1])]
    prompt = f"There is an arrow {u} → {w}. Is it part of a complex, so that it stays an arrow?"
    return Frame(
        f"{u} → {w} {'stays' if found else 'becomes a line'}: {verdict.reason}.",
        "pattern",
        row=(f"{u} → {w}", h_star.spell(found) if found else "none", "stays" if found else "becomes a line"),
        tone="complex" if found else "changed",
        pair=(u, w),
        lit=tuple(lit),
        changes=() if found else (Edge(u, w),),
        question=Question(prompt, ("It stays an arrow", "It becomes a line"), 0 if found else 1),
        anchor=anchor(verdict),
    )
