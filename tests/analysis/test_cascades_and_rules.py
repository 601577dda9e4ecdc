from collections import Counter
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from lwfcore import LwfError, learn, random_chain_graph, sample_gaussian
from lwfcore.analysis.order import cascade, census, compare, find_rule, sweep_samples
from lwfcore.classroom.examples import example
from lwfcore.graph import c_separated, measures, pair
from lwfcore.learning import Settings, as_test, learn_all
from lwfcore.player import film


@pytest.mark.slow
@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithms", [("opc", "opc"), ("spc", "spc"), ("opc", "spc"), ("mpc", "mpc"), ("lcd", "lcd")])
def test_each_link_is_a_step_of_its_run_and_true_to_the_letter(algorithms):
    seen = Counter()
    for seed in range(100, 112):
        truth, rng = random_chain_graph(11, 4, seed=seed), np.random.default_rng(seed)
        frame = sample_gaussian(truth, 60, seed=seed)
        runs = [learn(frame, algorithm=a, order=rng.permutation(frame.columns).tolist(), alpha=0.3) for a in algorithms]
        if not (pairs := compare(*runs).pairs):
            continue
        steps, films = [{*run.trace.paper_table(), *_events(run)} for run in runs], [film(run) for run in runs]
        for ends in pairs:
            links = cascade(*runs, *ends, truth=truth)
            seen["links"] += len(links)
            for link, after in zip(links, [*links[1:], None], strict=True):
                assert link.record in steps[link.run]
                assert films[link.run].find(link.record) is not None
                assert link.wrong == ("wrong test" in link.text)
                assert not link.wrong or not c_separated(truth, link.record.u, link.record.v, link.given)
                if link.removal:
                    assert pair(link.record.u, link.record.v) not in runs[link.run].pattern.pairs
                    assert "never tried" in after.text
                    seen["lost"] += 1
    assert seen["links"] >= 10
    assert seen["lost"] >= 3 or "opc" not in algorithms


def _events(run):
    for event in run.trace:
        yield from getattr(event, "ballots", [event])


def test_a_cascade_runs_on_from_an_edge_to_an_arrow():
    scenario = example("example-1")
    runs = [learn(scenario.test(), algorithm="opc", order=order) for order in scenario.orders]
    assert [link.text for link in cascade(*runs, "d", "e", truth=scenario.graph)][3:] == [
        "so e – a stays under order 2, while under order 1 that set removes it",
        "so d → e ← a is a complex only under order 2",
        "so the pattern has d – e under order 1, but d → e under order 2",
    ]


@pytest.mark.slow
def test_each_rule_called_exact_agrees_with_all_orderings():
    exact = Counter()
    for seed in range(70):
        test = as_test(sample_gaussian(random_chain_graph(5, 3, seed=seed), 30, seed=seed))
        settings, orders = Settings(alpha=0.2), list(permutations(test.names))
        found = census(test, ["opc"], settings)
        varied = [ends for ends in found.edge_counts("opc") if len({g.edge(*ends) for g in found.of("opc")}) > 1]
        for ends in varied:
            rule = find_rule(test, found, "opc", *ends, settings)
            runs = learn_all(test, ["opc"], orders, settings)[0]
            agree = [rule.holds(run.order) == ((run.pattern.edge(*ends) == rule.edge) != rule.negated) for run in runs]
            assert rule.exact == all(agree) == ("exactly" in str(rule))
            assert rule.hit_rate == pytest.approx(np.mean(agree))
            exact[rule.exact] += 1
    assert exact[True] >= 10


@pytest.mark.slow
def test_a_sampled_rule_is_never_exact_and_is_tried_only_on_new_orderings():
    scenario = example("high-dimensional")
    test, settings = scenario.test(), scenario.settings()
    found, fresh = (census(test, ["opc"], settings, orderings=60, seed=seed) for seed in (0, 1))
    ends = found.edge_table("opc").index[0]
    assert find_rule(test, found, "opc", *ends, settings, fresh=found).hit_rate is None
    rule = find_rule(test, found, "opc", *ends, settings, fresh=fresh)
    assert not rule.exact
    assert "exactly" not in str(rule)
    hits = [
        rule.holds(order) == rule.happens(graph) for order, graph in zip(fresh.orders, fresh.of("opc"), strict=True)
    ]
    assert rule.hit_rate == pytest.approx(np.mean(hits))
    assert rule.hit_rate > rule.base_rate
    assert found.errors("opc", scenario.graph)[7] == measures(found.of("opc")[7], scenario.graph).shd


def test_a_steady_edge_has_no_rule():
    test = example("example-1").test()
    with pytest.raises(LwfError, match="agrees on a and b"):
        find_rule(test, census(test), "opc", "a", "b")


def test_a_sweep_over_samples_holds_each_seeds_own_sweep():
    scenario = replace(example("long-complex"), n=30)
    *_, both = sweep_samples(scenario, samples=2, orderings=3)
    *_, second = sweep_samples(replace(scenario, seed=1), samples=1, orderings=3)
    assert both.done == both.total == 12
    assert [row | {"sample": 0} for row in both.rows if row["sample"] == 1] == list(second.rows) != list(both.rows[:12])
