"""The paper's four theorems, on seeded random graphs and orderings."""

import numpy as np
import pytest

from lwfcore import Oracle, learn, random_chain_graph, sample_gaussian
from lwfcore.graph import pattern
from lwfcore.learning import COMPLEX_RULES, PC_ALGORITHMS


def shuffles(names, seed, number):
    rng = np.random.default_rng(seed)
    return [rng.permutation(names).tolist() for _ in range(number)]


def noisy_sample(seed):
    return sample_gaussian(random_chain_graph(14, 3.5, seed=seed), 60, seed=seed)


@pytest.mark.slow_after(5)
@pytest.mark.parametrize("seed", range(25))
def test_theorems_1_and_3_with_the_oracle_every_algorithm_gives_the_true_pattern(seed):
    graph = random_chain_graph(4 + seed % 6, 2.5, seed=seed)
    for algorithm in (*PC_ALGORITHMS, "lcd"):
        for order, rule in zip(shuffles(graph.nodes, seed, 4), COMPLEX_RULES * 2, strict=True):
            assert learn(Oracle(graph), algorithm=algorithm, order=order, complex_rule=rule).pattern == pattern(graph)


@pytest.mark.parametrize("seed", range(12))
def test_theorem_2_the_skeleton_of_spc_ignores_the_order(seed):
    frame = noisy_sample(seed)
    assert (
        len({learn(frame, algorithm="spc", alpha=0.2, order=o).skeleton for o in shuffles(frame.columns, seed, 6)}) == 1
    )


@pytest.mark.slow_after(5)
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("algorithm", ["stable-cpc", "stable-mpc"])
def test_theorem_4_the_whole_result_ignores_the_order_and_the_columns(algorithm, seed):
    frame, settings = (
        noisy_sample(seed),
        {"algorithm": algorithm, "alpha": 0.2, "complex_rule": COMPLEX_RULES[seed % 2]},
    )
    expected = learn(frame, **settings).to_dict()
    for order in shuffles(frame.columns, seed, 3):
        assert learn(frame, order=order, **settings).to_dict() == expected | {"order": order}
        assert learn(frame[order], **settings).to_dict() == expected | {"nodes": order, "order": order}


def test_those_samples_are_hard_enough_to_trip_opc():
    def depends(frame):
        return (
            len({learn(frame, algorithm="opc", alpha=0.2, order=o).skeleton for o in shuffles(frame.columns, 0, 6)}) > 1
        )

    assert sum(depends(noisy_sample(seed)) for seed in range(12)) >= 6
