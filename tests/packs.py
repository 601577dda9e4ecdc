"""Reading what the course exports, and answering it as a student would."""

import json
import re
from itertools import permutations

from lwfcore.classroom.practice.answers import file_head
from lwfcore.graph import Graph
from lwfcore.io.text import parse_judgments

NOT_THERE = ("removed", "missing", "absent")


def pack_in(folder):
    page = (folder / "index.html").read_text(encoding="utf-8")
    return json.loads(re.search(r'id="pack">(.*?)</script>', page, re.DOTALL)[1])


def scene_of(stage, state, step=-1):
    return stage["scenes"][stage["states"][state][step]]


def panels_of(stage, state, step=-1):
    """A scene's panels, with each graph's nodes in place."""
    panels = [stage["panels"][number] for number in scene_of(stage, state, step)["panels"]]
    return [panel | {"nodes": stage["layouts"][panel["nodes"]]} if "nodes" in panel else panel for panel in panels]


def graph_of(panel):
    """The graph that a panel draws."""
    names = [node["name"] for node in panel["nodes"]]
    edges = [(names[u], names[v], directed) for u, v, directed, mark, _ in panel["edges"] if mark not in NOT_THERE]
    return Graph(names, [edge[:2] for edge in edges if edge[2]], [edge[:2] for edge in edges if not edge[2]])


def answers_file(exercise, given=None, student=""):
    answers = given or [None] * len(exercise.questions)
    return json.dumps(file_head(exercise) | {"student": student, "attempt": 1, "answers": answers})


def by_hand(question, order):
    """One level of OPC, from nothing but what the student is shown."""
    edges = {frozenset((edge.u, edge.v)) for edge in question.figures[0][1].edges}
    said = parse_judgments("\n".join(question.setting[1:]).replace("{", "").replace("}", ""))
    for u, v in permutations(order, 2):
        if any({each.u, each.v} == {u, v} and all({u, w} in edges for w in each.given) for each in said):
            edges.discard(frozenset((u, v)))
    return edges
