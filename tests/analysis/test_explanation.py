from collections import Counter

import numpy as np
import pytest

from lwfcore import LwfError, Scripted, learn, random_chain_graph, sample_gaussian
from lwfcore.analysis.order import compare, explain
from lwfcore.classroom.examples import example
from lwfcore.graph import differing_pairs
from lwfcore.learning import learn_with
from lwfcore.learning.trace import Ballot, SkeletonTest, TableRow
from lwfcore.player import film


def runs_of(key):
    scenario = example(key)
    return [learn_with(scenario.test(), scenario.settings(), order) for order in scenario.orders]


def records_of(result):
    trace = result.trace
    ballots = [ballot for poll in trace.polls() for ballot in poll.ballots]
    return {*trace.skeleton_tests(), *trace.paper_table(), *ballots, *trace.edge_verdicts, *trace.arrow_verdicts}


def test_example_1_is_put_down_to_the_lost_test():
    runs = runs_of("example-1")
    cause = explain(*runs, "a", "e").cause
    assert cause.sentence == (
        "Under order 2, c – e went first, so c was no longer in ad(e) and {b, c, d} was never tried for e – a."
    )
    assert (cause.run, cause.record) == (1, TableRow(3, "e", "a", tuple("abd"), tuple("bcd"), False, False))
    assert explain(*runs, "d", "e").cause == cause
    assert compare(*runs).verdict == "Skeletons differ in 1 edge; complexes differ in 2 arrows."


@pytest.mark.parametrize(("tail", "witness"), ["cd", "dc"])
def test_example_2_is_put_down_to_the_separating_sets(tail, witness):
    runs = runs_of("example-2")
    vote, no_vote, first, second = explain(*runs, tail, "e").facts
    assert vote.sentence.startswith(f"Under order 1, {witness} votes for {tail} → e: {{b}} separates")
    assert no_vote.sentence.endswith("is {e}, which already holds e.")
    assert (first.record.given, second.record.given) == (("b",), ("e",))
    assert second.sentence.startswith("Under order 2, {e} is tried first")
    assert compare(*runs).verdict == "Same skeleton; complexes differ in 2 arrows."
    assert explain(*runs, "c", "d").cause == second


def test_nothing_is_made_up_where_runs_agree_or_cannot_be_compared():
    with pytest.raises(LwfError, match="agree on a and b"):
        explain(*runs_of("example-1"), "a", "b")
    frame = sample_gaussian(random_chain_graph(5, 2), 50)
    with pytest.raises(LwfError, match="nothing but the ordering and the algorithm"):
        explain(learn(frame), learn(frame, alpha=0.5), "x1", "x2")


def test_runs_that_the_budget_stops_at_one_level_still_get_the_real_cause():
    """Many more variables that no test separates use up the budget, after the level at which Example 1 parts."""
    scenario, extra = example("example-1"), [f"x{number}" for number in range(12)]
    test = Scripted([*scenario.nodes, *extra], scenario.judgments)
    runs = [learn(test, algorithm="opc", order=[*order, *extra], budget=0.15) for order in scenario.orders]
    assert all(run.partial for run in runs)
    assert "c – e went first" in explain(*runs, "a", "e").cause.sentence


def check_root(explanation, runs):
    """A cause that says a set was never tried must be true to the letter."""
    *_, before, cause = explanation.facts
    if "never tried" in cause.sentence:
        found, loser = before.record, runs[cause.run]
        made = list(loser.trace.skeleton_tests())
        assert not any((t.u, t.v, t.given) == (found.u, found.v, found.given) for t in made)
        gone = [t for t in made if t.answer.independent and f", {t.u} – {t.v} " in cause.sentence]
        assert {gone[0].u, gone[0].v} - {found.u} <= set(found.given)
        assert gone[0].level <= found.level
    elif "tried first" in cause.sentence:
        assert (
            before.record.given != cause.record.given == runs[cause.run].separating_set(cause.record.u, cause.record.v)
        )
    else:
        assert "different rules" in cause.sentence or "matched rule" in cause.sentence


@pytest.mark.slow
@pytest.mark.slow_after(1)
@pytest.mark.parametrize("rule", ["paper", "matched"])
@pytest.mark.parametrize("algorithms", [("opc", "opc"), ("spc", "spc"), ("mpc", "mpc"), ("opc", "spc"), ("spc", "cpc")])
def test_every_difference_is_explained_by_facts_in_the_traces(algorithms, rule):
    kinds = Counter()
    for seed in range(14):
        frame, rng = sample_gaussian(random_chain_graph(10, 4, seed=seed), 60, seed=seed), np.random.default_rng(seed)
        orders = [rng.permutation(frame.columns).tolist() for _ in algorithms]
        runs = [
            learn(frame, algorithm=a, order=o, alpha=0.3, complex_rule=rule)
            for a, o in zip(algorithms, orders, strict=True)
        ]
        comparison = compare(*runs)
        assert sorted(comparison.pairs) == differing_pairs(runs[0].pattern, runs[1].pattern)
        if not comparison.pairs + comparison.separating_sets:
            continue
        records, films = [records_of(run) for run in runs], [film(run) for run in runs]
        for ends in comparison.pairs + comparison.separating_sets:
            explanation = explain(*runs, *ends)
            facts = [fact for fact in explanation.facts if fact.record is not None]
            assert facts
            assert all(fact.record in records[fact.run] for fact in facts)
            assert all(films[fact.run].find(fact.record) is not None for fact in facts)
            check_root(explanation, runs)
            kinds.update(type(fact.record) for fact in facts)
    assert kinds[SkeletonTest] >= 5
    assert kinds[Ballot] >= 2
