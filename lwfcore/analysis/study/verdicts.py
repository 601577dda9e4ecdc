"""The paper's conclusions, beside what a study measured."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import floor, log10
from typing import Any, Literal

import pandas as pd
from scipy.special import stdtrit

from lwfcore.analysis.study.results import CELL, Study
from lwfcore.checkpoints import checkpoint
from lwfcore.phrases import count, listing

CONFIDENCE = 0.95
LEAST_REPETITIONS = 3
HIGHER_IS_BETTER = ("TPR", "TDR", "ACC")
ALIKE_RATES = 0.03
ALIKE_SHARES = {"SHD": 0.1, "seconds": 0.5}
"""Two means count as alike within this share of the greater."""

_GISTS = {1: "True of", -1: "Not true of", 0: "Unclear for"}

Verdict = Literal["agrees", "differs", "partly", "too close to call", "not measured"]
Side = tuple[str, Sequence[Any]]
"""A name for some runs, and the values that they have in the column that is compared."""


@dataclass(frozen=True)
class Conclusion:
    """One of the paper's claims, beside what a study measured.

    Attributes:
        claim: The claim, in our words.
        measured: The figures, or what the study would need in order to measure it.
        verdict: 'agrees' if every measure bears it out, 'partly' if some do, and 'differs' if none does and one goes
            against it. Otherwise 'too close to call' or 'not measured'.
        gist: Which measures bear it out, without the figures.
    """

    claim: str
    measured: str
    verdict: Verdict
    gist: str = ""


@dataclass(frozen=True)
class _Claim:
    """That the first side does better than the second in each measure, or alike."""

    words: str
    column: str
    first: Side
    second: Side
    measures: tuple[str, ...]
    needs: str
    dimension: Literal["low", "high"] | None = None
    alike: bool = False


def conclusions(study: Study) -> tuple[Conclusion, ...]:
    """Each claim of the paper's evaluation, judged by 95% intervals of differences paired by repetition.

    A sample is high-dimensional if n <= p. Only the paper's complex rule counts, unless the study lacks it, and runs
    that the budget cut short are left out.

    Args:
        study: A study from `run_study`, finished or not.

    Returns:
        A conclusion for each of the eight claims.

    >>> from lwfcore.analysis.study import Design
    >>> {conclusion.verdict for conclusion in conclusions(Study(Design()))}
    {'not measured'}
    """
    runs, rules = study.to_frame(), study.design.complex_rules
    runs = runs[runs["complex_rule"] == ("paper" if "paper" in rules else rules[0])]
    return tuple(_judge(claim, runs) for claim in _claims(study))


def _claims(study: Study) -> list[_Claim]:
    design, errors = study.design, ("TPR", "FPR", "TDR", "ACC", "SHD")
    chosen = [name for name in ("opc", "spc") if name in design.algorithms]
    pc, lcd = (" and ".join(chosen).replace("opc", "OPC").replace("spc", "SPC"), chosen), ("LCD", ["lcd"])
    spc, opc = ("SPC", ["spc"]), ("OPC", ["opc"])
    small, large = ((f"α = {alpha:g}", [alpha]) for alpha in (min(design.alphas), max(design.alphas)))
    few, many = ((f"n = {n:,}", [n]) for n in (min(design.sizes), max(design.sizes)))
    low, high = "With more rows than variables, ", "With no more rows than variables, "
    rivals, twins = "LCD, and OPC or SPC", "OPC and SPC"
    # fmt: off
    return [
        _Claim(low + "LCD makes fewer errors than the PC-like algorithms.",
               "algorithm", lcd, pc, errors, rivals, "low"),
        _Claim(high + "the PC-like algorithms beat LCD in TPR, TDR, ACC and SHD.",
               "algorithm", pc, lcd, ("TPR", "TDR", "ACC", "SHD"), rivals, "high"),
        _Claim(low + "SPC and OPC do about equally well.",
               "algorithm", spc, opc, errors, twins, "low", alike=True),
        _Claim(high + "SPC beats OPC in TDR and FPR.",
               "algorithm", spc, opc, ("TDR", "FPR"), twins, "high"),
        _Claim("A smaller α improves TDR, FPR, ACC and SHD.",
               "alpha", small, large, ("TDR", "FPR", "ACC", "SHD"), "two values of α"),
        _Claim("More rows improve TPR, TDR, ACC and SHD.",
               "n", many, few, ("TPR", "TDR", "ACC", "SHD"), "two sample sizes"),
        _Claim(low + "the PC-like algorithms take about as long as LCD.",
               "algorithm", pc, lcd, ("seconds",), rivals, "low", alike=True),
        _Claim(high + "the PC-like algorithms are faster than LCD.",
               "algorithm", pc, lcd, ("seconds",), rivals, "high"),
    ]
    # fmt: on


def _judge(claim: _Claim, runs: pd.DataFrame) -> Conclusion:
    checkpoint()
    if claim.dimension:
        runs = runs[(runs["n"] > runs["p"]) == (claim.dimension == "low")]
    first, second, cut_short = _paired(claim, runs)
    left_out = f"; {count(cut_short, 'comparison')} with a partial run left out" if cut_short else ""
    if len(first) < LEAST_REPETITIONS or claim.first == claim.second:
        size = {"low": ", with n above p", "high": ", with n at most p", None: ""}[claim.dimension]
        needs = f"This needs at least {LEAST_REPETITIONS} repetitions of {claim.needs}{size}{left_out}."
        return Conclusion(claim.words, needs, "not measured")
    found = [_compare(claim, measure, first[measure], second[measure]) for measure in claim.measures]
    signs = {sign for sign, _ in found}
    verdict: Verdict = "agrees" if signs == {1} else "partly" if 1 in signs else "too close to call"
    verdict = "differs" if -1 in signs and 1 not in signs else verdict
    heading = f"{claim.first[0]} against {claim.second[0]}, over {count(len(first), 'graph')}"
    return Conclusion(
        claim.words,
        f"{heading}: {'; '.join(words for _, words in found)}{left_out}.",
        verdict,
        _gist(claim.measures, found),
    )


def _gist(measures: Sequence[str], found: Sequence[tuple[int, str]]) -> str:
    named = [("run time" if name == "seconds" else name, sign) for name, (sign, _) in zip(measures, found, strict=True)]
    groups = {words: [name for name, sign in named if sign == wanted] for wanted, words in _GISTS.items()}
    return " ".join(f"{words} {listing(names)}." for words, names in groups.items() if names)


def _paired(claim: _Claim, runs: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, int]:
    """Each side's means by repetition over the cells that both have, since the runs on one graph aren't independent."""
    keys, columns = ["repetition", *(key for key in CELL if key != claim.column)], [*claim.measures, "partial"]
    first, second = (
        runs[runs[claim.column].isin(values)].groupby(keys)[columns].mean() for _, values in (claim.first, claim.second)
    )
    first, second = first.align(second, join="inner", axis=0)
    whole = (first["partial"] == 0) & (second["partial"] == 0)
    return first[whole].groupby("repetition").mean(), second[whole].groupby("repetition").mean(), int((~whole).sum())


def _compare(claim: _Claim, measure: str, first: pd.Series, second: pd.Series) -> tuple[int, str]:
    """1 if the measure bears the claim out, -1 if it goes against it, and 0 if it is unclear; and the figures."""
    difference, error = (first - second).mean(), (first - second).sem()
    reach = error * stdtrit(len(first) - 1, (1 + CONFIDENCE) / 2) + 1e-12  # rounding alone must decide nothing
    places = min(6, max(1, 1 - floor(log10(error)))) if error > 1e-12 else 3
    figures = f"{first.mean():.{places}f} against {second.mean():.{places}f}"
    gap = f"{difference:+.{places}f} ± {error:.{places}f}"
    if claim.alike:
        share = ALIKE_SHARES.get(measure)
        margin = ALIKE_RATES if share is None else share * max(first.mean(), second.mean())
        sign = int(abs(difference) + reach <= margin + 1e-9) - int(abs(difference) - reach > margin + 1e-9)
        word = f"{('not clearly within', 'within', 'not within')[sign]} {margin:.2g}"
    else:
        gain = difference if measure in HIGHER_IS_BETTER else -difference
        sign = int(gain > reach) - int(gain < -reach)
        word = ("no clear difference", "better", "worse")[sign]
    return sign, f"{measure} {figures} ({gap}, {word})"
