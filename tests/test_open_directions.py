"""A direction that is drawn open still counts in the graph's Markov blankets."""

import numpy as np
import pandas as pd

import lwfcore
from lwfcore.drawing.explorer import explorer_data
from lwfcore.drawing.results import held_picture


def test_parents_of_one_child_share_a_blanket_though_no_head_is_drawn():
    a, b, noise = np.random.default_rng(0).normal(size=(3, 1000))
    result = lwfcore.learn(pd.DataFrame({"a": a, "b": b, "c": a + b + noise}))
    assert result.pattern.arrows == {("a", "c"), ("b", "c")}

    _, picture = held_picture(result, {"a": (0, 0), "b": (2, 0), "c": (1, 1)}, None)
    explored = explorer_data(picture)

    assert not any(edge["directed"] for edge in explored["edges"])
    assert [0, 1] in explored["parentSets"]
