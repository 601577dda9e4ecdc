import pickle

import pytest

from lwfcore.errors import KnowledgeError
from lwfcore.graph import Graph, Knowledge

AB = [["a"], ["b"]]


@pytest.mark.parametrize(
    ("known", "options"),
    [
        ({}, {"->", "<-", "-"}),
        ({"required_edges": ["ba"]}, {"->", "<-", "-"}),
        ({"required_arrows": ["ba"]}, {"<-"}),
        ({"required_lines": ["ba"]}, {"-"}),
        ({"forbidden_edges": ["ba"]}, set()),
        ({"forbidden_arrows": ["ab"]}, {"<-", "-"}),
        ({"forbidden_arrows": ["ab", "ba"]}, {"-"}),
        ({"blocks": AB}, {"->"}),
        ({"blocks": [["a"], ["c"]]}, {"->", "<-", "-"}),
        ({"blocks": [["a", "b"]]}, {"-"}),
        ({"blocks": [["a", "b"]], "arrows_within_blocks": True}, {"->", "<-", "-"}),
        ({"blocks": AB, "forbidden_arrows": ["ba"]}, {"->"}),
        ({"blocks": AB, "forbidden_arrows": ["ab"]}, set()),
    ],
)
def test_options(known, options):
    knowledge = Knowledge(**known)
    assert knowledge.options("a", "b") == options
    assert knowledge.options("b", "a") == {{"->": "<-", "<-": "->", "-": "-"}[mark] for mark in options}
    assert (("a", "b") in knowledge.forbidden) == (not options)


@pytest.mark.parametrize(
    ("known", "words"),
    [
        ({"blocks": [["a"], ["b", "a"]]}, "a is listed twice"),
        ({"blocks": [["b", "b"]]}, "b is listed twice"),
        ({"required_edges": ["aa"]}, "joins a to itself"),
        ({"forbidden_arrows": ["aa"]}, "joins a to itself"),
        ({"required_edges": ["ab"], "forbidden_edges": ["ba"]}, "a and b is required, but any edge between a and b"),
        ({"required_arrows": ["ba"], "forbidden_edges": ["ab"]}, "is forbidden, but b → a is required"),
        ({"required_lines": ["ab"], "forbidden_edges": ["ab"]}, "is forbidden, but a – b is required"),
        ({"required_arrows": ["ab", "ba"]}, "a → b is required, but b → a is required"),
        ({"required_arrows": ["ab"], "required_lines": ["ab"]}, "a – b is required, but a → b is required"),
        ({"required_arrows": ["ab"], "forbidden_arrows": ["ab"]}, "a → b is required, but a → b is forbidden"),
        ({"blocks": AB, "required_arrows": ["ba"]}, "a is in an earlier block than b, but b → a is required"),
        ({"blocks": AB, "required_lines": ["ab"]}, "a – b is required, but a is in an earlier block"),
        ({"blocks": [["a", "b"]], "required_arrows": ["ab"]}, "but a and b are in one block"),
        ({"blocks": AB, "required_edges": ["ab"], "forbidden_arrows": ["ab"]}, "forbidden and a is in an earlier"),
        ({"required_arrows": ["ab", "bc", "ca"]}, "cycle through a, b and c"),
        ({"required_arrows": ["ab"], "required_lines": ["bc", "ca"]}, "cycle through a, b and c"),
        ({"required_arrows": ["ab", "bc"], "required_edges": ["ac"], "forbidden_arrows": ["ac"]}, "cycle through a, b"),
        ({"blocks": AB, "required_arrows": ["bx", "xa"]}, "back to an earlier block through"),
        ({"blocks": [["a"], ["m"], ["b"]], "required_lines": ["bx", "xa"]}, "back to an earlier block through"),
        ({"blocks": 3}, "takes lists"),
        ({"blocks": [None]}, "takes lists"),
        ({"blocks": ["age", "diet"]}, "list of names, not the text 'age'"),
        ({"blocks": [["a", 1.5]]}, "must be text"),
        ({"blocks": [[""]]}, "must be text"),
        ({"required_edges": None}, "takes lists"),
        ({"required_arrows": ("age", "diet")}, "pair of names, not 'age'"),
        ({"required_arrows": ("x1", "x2")}, "pair of names, not 'x1'.*required_arrows="),
        ({"forbidden_edges": ["x1", "x2"]}, "pair of names, not 'x1'.*forbidden_edges="),
        ({"blocks": [["BP"]], "required_lines": ["BP", "HR"]}, "pair of names, not 'BP'"),
        ({"required_arrows": [{"a": 1, "b": 2}]}, "pair of names"),
        ({"forbidden_edges": [("a", ["b"])]}, "must be text"),
        ({"required_lines": [("a", "b", "c")]}, "pair of names"),
        ({"required_arrows": [{"a", "b"}]}, "has no order"),
        ({"blocks": {("a",), ("b",)}}, "has no order"),
        ({"required_arrows": [("a\nb", "c"), ("c", "a\nb")]}, "a b → c is required"),
    ],
)
def test_contradictions_and_bad_input_are_refused_by_name(known, words):
    with pytest.raises(KnowledgeError, match=words) as caught:
        Knowledge(**known)
    assert "\n" not in str(caught.value)


def test_knowledge_that_only_looks_contradictory():
    assert Knowledge(required_lines=["ab", "bc", "ca"]).forced_cycle([("a", "b"), ("b", "c"), ("a", "c")]) is None
    ring = Knowledge(required_edges=["ab", "bc", "ca"], forbidden_arrows=["ab", "bc", "ca"])
    assert ring.violations(Graph(lines=["ab", "bc", "ca"])) == []
    assert Knowledge(blocks=[["a", "b"]], required_arrows=["ax", "xb"]).forced_cycle([("a", "b")]) is None


def test_a_skeleton_can_force_a_cycle():
    knowledge = Knowledge(blocks=[["a", "b"]], required_arrows=["ax", "xb"])
    assert knowledge.forced_cycle([("a", "b"), ("a", "x"), ("b", "x")]) == ("a", "x", "b")


def test_violations():
    knowledge = Knowledge(blocks=AB, required_edges=["cd"], forbidden_edges=["ac"], forbidden_arrows=["bd"])
    assert knowledge.violations(Graph(arrows=["ab", "db"], lines=["cd"])) == []
    assert knowledge.violations(Graph(arrows=["bd"], lines=["ab", "ac"])) == list(map(tuple, ["ab", "ac", "bd", "cd"]))


def test_knowledge_is_a_value():
    knowledge = Knowledge(blocks=[[], ["a"], [], iter("b")], required_edges=iter([["d", "c"], ("c", "d")]))
    same = Knowledge(blocks=AB, required_edges=["cd"])
    assert knowledge == same == pickle.loads(pickle.dumps(knowledge))
    assert hash(knowledge) == hash(same)
    assert knowledge.names == set("abcd")
    assert not Knowledge(blocks=[[]])
    assert knowledge.about("bcx") == Knowledge(blocks=[["b"]])
    with pytest.raises(KnowledgeError, match="names d"):
        knowledge.check_names("abc")


def test_a_whole_number_stands_for_its_digits():
    knowledge = Knowledge(blocks=[[0], [10]], required_lines=[(9, 10)])
    assert knowledge == Knowledge(blocks=[["0"], ["10"]], required_lines=[("10", "9")])
    assert (knowledge.options(0, 10), knowledge.options(9, 10)) == ({"->"}, {"-"})
    assert knowledge.about([0, 9]) == Knowledge(blocks=[["0"]])
    knowledge.check_names(range(11))
