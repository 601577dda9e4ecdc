"""Odd names, and graphs with arbitrary names, for the tests of reading, writing and drawing."""

import csv
from itertools import combinations

from hypothesis import settings
from hypothesis import strategies as st

from lwfcore.graph import Graph
from tests.paths import DATA

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=100)

ODD_NAMES = [
    *next(csv.reader((DATA / "messy" / "odd-names.csv").read_text(encoding="utf-8").splitlines())),
    *["02", "2", "a;b", "x --> y", "'quoted", "'=1", "@a", "a;=1", "two\nlines", "cr\r\nlf", " pad ", "\t", "not"],
    *["</script><script>alert(1)</script>", "{{ 7*7 }}", "\\N &amp; %41", "end\\", "Graph Edges:", "(L)", "\x00"],
]
ODD_GRAPH = Graph(
    ODD_NAMES,
    zip(ODD_NAMES[:-2:2], ODD_NAMES[1:-1:2], strict=True),
    zip(ODD_NAMES[1:-3:2], ODD_NAMES[2:-2:2], strict=True),
)

SIGNS = [
    *"ab01 \t\r\n\"'\\,;#|{}[]()%=+@:.-–→←⊥∅“”\ufeff\x00\x85",
    *["->", "<-", "-->", " o", "_||_", "not ", "%41", "\\u0041", "\\ud800", "true", "Graph Nodes:\n", "Graph Edges:\n"],
]
texts = st.text(max_size=12) | st.lists(st.sampled_from(SIGNS), max_size=12).map("".join)
names = st.text(min_size=1, max_size=6) | st.lists(st.sampled_from(SIGNS), min_size=1, max_size=4).map("".join)


@st.composite
def graphs(draw, most=5):
    """Any graph, partially directed cycles included."""
    nodes = draw(st.lists(names, max_size=most, unique=True))
    kinds = {ends: draw(st.sampled_from(["", "->", "<-", "-"])) for ends in combinations(nodes, 2)}
    arrows = [ends if kind == "->" else ends[::-1] for ends, kind in kinds.items() if len(kind) == 2]
    return Graph(nodes, arrows, [ends for ends, kind in kinds.items() if kind == "-"])


def is_one_sentence(error):
    """Whether an error's message is fit to show."""
    message = str(error)
    return len(message.splitlines()) == 1 and message.endswith(".") and len(message) < 300
