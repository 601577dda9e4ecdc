"""Block search beside stable MPC on four networks of categories: `python -m benchmarks.networks [first seed]`.

The networks are from bnlearn's repository, as pgmpy's package carries them. The method was tuned on seeds below 100.
It exits with 1 if block search's mean SHD is more than 1 above stable MPC's in some row.
"""

import gzip
import re
import sys
from graphlib import TopologicalSorter
from importlib.metadata import distribution
from typing import NamedTuple

import numpy as np
import pandas as pd

import lwfcore
from lwfcore import ChainGraph
from lwfcore.analysis.parallel import parallel_map
from lwfcore.graph import measures

NETWORKS, SIZES = ("sachs", "child", "insurance", "alarm"), (1000, 5000)
SAMPLES = 10
MARGIN = 1


class Node(NamedTuple):
    """`chances` has an axis for each parent, and then one for the node's own labels."""

    parents: list[str]
    chances: np.ndarray


def read_network(name: str) -> dict[str, Node]:
    """A network in the Bayesian Interchange Format."""
    path = distribution("pgmpy").locate_file(f"pgmpy/utils/example_models/{name}.bif.gz")
    with gzip.open(str(path), "rt") as file:
        text = file.read()
    declared = re.findall(r"variable (\S+) \{\s*type discrete \[ \d+ \] \{ (.*?) \}", text)
    labels, nodes = {node: listed.split(", ") for node, listed in declared}, {}
    for heading, body in re.findall(r"probability \( (.*?) \) \{(.*?)\}", text, re.DOTALL):
        node, *parents = re.split(r" \| |, ", heading)
        chances = np.zeros([len(labels[each]) for each in (*parents, node)])
        for given, row in re.findall(r"(?:\((.*?)\)|table) (.*?);", body):
            cell = tuple(labels[parent].index(label) for parent, label in zip(parents, given.split(", "), strict=False))
            chances[cell] = [float(chance) for chance in row.split(", ")]
        nodes[node] = Node(parents, chances)
    return nodes


def draw(name: str, n: int, seed: int) -> tuple[ChainGraph, pd.DataFrame]:
    """The true graph and a sample. The labels are letters, so that nothing can be read into them."""
    nodes, rng, codes = read_network(name), np.random.default_rng(seed), dict[str, np.ndarray]()
    for node in TopologicalSorter({node: each.parents for node, each in nodes.items()}).static_order():
        parents, chances = nodes[node]
        bounds = np.cumsum(chances[tuple(codes[parent] for parent in parents)], axis=-1)
        codes[node] = (rng.random((n, 1)) * bounds[..., -1:] > bounds).sum(axis=1)
    frame = pd.DataFrame({node: pd.Categorical(np.array(list("abcdefgh"))[codes[node]]) for node in nodes})
    truth = ChainGraph(nodes, [(parent, node) for node, each in nodes.items() for parent in each.parents])
    return truth, frame


def errors(job: tuple[str, int, int]) -> list[int]:
    """Block search's SHD and extra edges, and stable MPC's SHD."""
    truth, frame = draw(*job)
    found = (lwfcore.learn(frame, algorithm=name).pattern for name in ("block-search", "stable-mpc"))
    ours, theirs = (lwfcore.Graph(truth.nodes, each.arrows, each.lines) for each in found)
    return [measures(ours, truth).shd, len(ours.pairs - truth.pairs), measures(theirs, truth).shd]


def main() -> int:
    first, met = int(sys.argv[1]) if len(sys.argv) > 1 else 30_000, True
    print(f"{'network':<10}{'n':>6}{'block search':>14}{'extra edges':>13}{'stable MPC':>12}")
    jobs = [(name, n, first + each) for name in NETWORKS for n in SIZES for each in range(SAMPLES)]
    table = pd.DataFrame(parallel_map(errors, jobs), index=pd.MultiIndex.from_tuples(jobs))
    for (name, n), (ours, extra, theirs) in table.groupby(level=[0, 1], sort=False).mean().iterrows():
        met &= (good := ours <= theirs + MARGIN)
        print(f"{name:<10}{n:>6}{ours:>14.1f}{extra:>13.1f}{theirs:>12.1f}{'' if good else '  MISSED'}")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
