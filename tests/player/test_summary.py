from dataclasses import replace

import pytest

from lwfcore import Oracle, learn, random_chain_graph, sample_gaussian
from lwfcore import player as films
from lwfcore.classroom.examples import example
from lwfcore.graph import c_separated, complexes, differing_pairs, pair, pattern
from lwfcore.learning import ALGORITHMS, learn_with
from lwfcore.player import film, suspects


def check_the_summary(result, truth):
    run, true = film(result, truth), pattern(truth)
    frames, findings = run.frames, [each for each in run.sections[-1].findings if each.mark != "plain"]
    assert sorted(each.ends for each in findings) == differing_pairs(result.pattern, true)
    for each in findings:
        found, wanted, frame = result.pattern.edge(*each.ends), true.edge(*each.ends), frames[each.frame]
        assert each.mark == ("turned" if found and wanted else "extra" if found else "missing")
        about = {pair(edge.u, edge.v) for edge in (*frame.lit, *frame.changes)}
        about |= {pair(*frame.pair)} if frame.pair else set()
        if each.cause.startswith("No step"):
            assert not any(pair(edge.u, edge.v) == each.ends for f in frames[: each.frame] for edge in f.changes)
            assert result.start == "empty"
        elif "was wrongly removed" in each.cause:  # a true neighbour was lost, so the set that holds it was never tried
            assert frame.wrong
            assert truth.edge(*frame.pair)
            assert set(frame.pair) & set(each.ends)
        elif "since the extra edge" in each.cause:
            assert any(
                f"{u} – {v} stayed" in each.cause or f"{v} – {u} stayed" in each.cause for u, v in extra(findings)
            )
            assert each.frame in {other.frame for other in findings if other.mark == "extra"}
        elif "had no say" in each.cause:  # LCD parted the two ends of a true complex at the start
            assert about & {pair(found[0], found[-1]) for found in complexes(true)}
        else:
            assert each.ends in about, each
        if "“independent”" in each.cause:
            assert (each.mark, frame.tone, bool(frame.wrong)) == ("missing", "removed", True)
        if "“dependent”" in each.cause:
            assert c_separated(truth, *each.ends, frame.given)
            assert frame.sentence.endswith(("stays.", "stays there."))
        if " vote" in each.cause and each.ends in about:
            assert frame.line in ("vote", "poll", "orient")
    return findings


def extra(findings):
    return [each.ends for each in findings if each.mark == "extra"]


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("long", [False, True])
@pytest.mark.parametrize("algorithm", list(ALGORITHMS))
def test_the_errors_are_the_differences_and_each_links_to_its_cause(algorithm, long, monkeypatch):
    limits = {"MOST_TESTS": 40, "MOST_REMOVALS": 12, "MOST_ORDERED_REMOVALS": 12, "MOST_COMPLEX_TESTS": 20}
    for limit, value in limits.items() if long else ():
        monkeypatch.setattr(films, limit, value)
    kinds = set()
    for seed in range(10):
        truth = random_chain_graph({"ic": 7, "asp": 5}.get(algorithm, 9), 3, seed=seed)
        options = {"alpha": [0.05, 0.3][seed % 2], "complex_rule": ["paper", "matched"][seed // 5]}
        options = {} if ALGORITHMS[algorithm].needs_data else options
        result = learn(sample_gaussian(truth, [60, 400, 150][seed % 3], seed=seed), algorithm=algorithm, **options)
        kinds |= {each.mark for each in check_the_summary(result, truth)}
    assert kinds == {"missing", "extra", "turned"}


@pytest.mark.slow
def test_a_hundred_nodes():
    scenario = example("high-dimensional")
    assert len(check_the_summary(learn_with(scenario.test(), scenario.settings()), scenario.graph)) > 50


def test_a_set_that_a_depth_limit_kept_out_was_never_tried():
    truth = example("example-1").graph
    findings = check_the_summary(learn(Oracle(truth), algorithm="spc", max_depth=1), truth)
    assert findings[0].cause.startswith("{b, c} separates them, but was never tried")


def test_tests_that_were_too_many_to_search_are_not_called_untried(monkeypatch):
    monkeypatch.setattr(films, "MOST_TESTS", 0)
    monkeypatch.setattr(suspects, "MOST_RETESTS", 0)
    scenario = replace(example("example-1"), judgments=())  # so every test says "dependent"
    summary = film(learn_with(scenario.test(), scenario.settings()), scenario.graph).sections[-1]
    assert [each.cause for each in summary.findings] == ["Every test kept it. They are too many to search."] * 2


def test_with_no_errors_or_no_truth_it_lists_the_edges():
    truth = example("appendix-a").graph
    for known, words in ((truth, "No errors"), (None, "The true graph is unknown")):
        summary = film(learn(Oracle(truth), algorithm="opc"), known).sections[-1]
        assert words in summary.frames[-1].sentence
        assert {each.ends for each in summary.findings} == truth.pairs
