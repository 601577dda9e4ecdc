"""Algorithms 2 (OPC) and 3 (SPC), and their conservative and majority variants, in outline."""

from collections.abc import Sequence
from dataclasses import replace

from lwfcore.independence import IndependenceTest
from lwfcore.learning.pc_like.complexes import ComplexRecovery
from lwfcore.learning.pc_like.fdr import step_up
from lwfcore.learning.pc_like.records import Skeleton
from lwfcore.learning.pc_like.result import PcResult
from lwfcore.learning.pc_like.skeleton import recover_skeletons
from lwfcore.learning.settings import Settings


def learn(test: IndependenceTest, runs: Sequence[tuple[tuple[str, ...], Settings]]) -> list[PcResult]:
    """A result for each (order, settings). The runs differ only in algorithm and ordering, and share their tests."""
    wanted = [(order, settings.method.stable) for order, settings in runs]
    skeletons = recover_skeletons(test, wanted, runs[0][1])  # lines 1 to 10
    complexes = ComplexRecovery(test, list(skeletons.values()))
    results = []
    for order, settings in runs:
        skeleton = skeletons[order, settings.method.stable]
        if settings.fdr is None:
            votes, orientation = complexes.recover(skeleton, settings)  # lines 11 to 19
            results.append(PcResult.of(test, settings, order, skeleton, votes, orientation))
        else:
            results.append(_with_fdr(complexes, order, settings, skeleton))
    return results


def _with_fdr(complexes: ComplexRecovery, order: tuple[str, ...], settings: Settings, skeleton: Skeleton) -> PcResult:
    """The step-up rule, and then lines 11 to 19 on the edges that it keeps, at its level."""
    rule = step_up(test := complexes.test, skeleton, settings)
    kept, level = (rule.skeleton, rule.level) if rule else (skeleton, settings.alpha)
    if rule and settings.method.voting == "found":  # shared votes assume one level, and the sets that the levels found
        complexes = ComplexRecovery(test, [kept])
    votes, orientation = complexes.recover(kept, replace(settings, alpha=level))
    note = rule.note if rule else f"fdr played no part, since the {test.name} test gives no p-values."
    return PcResult.of(test, settings, order, skeleton, votes, orientation, step_up=rule, learner_notes=(note,))
