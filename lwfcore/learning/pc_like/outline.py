"""Algorithms 2 (OPC) and 3 (SPC), and their conservative and majority variants, in outline."""

from collections.abc import Sequence

from lwfcore.independence import IndependenceTest
from lwfcore.learning.pc_like.complexes import ComplexRecovery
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
        votes, orientation = complexes.recover(skeleton, settings)  # lines 11 to 19
        results.append(PcResult.of(test, settings, order, skeleton, votes, orientation))
    return results
