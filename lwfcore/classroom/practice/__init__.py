"""Practice: questions on a numbered graph or on a lecturer's own, their marking, and worksheets."""

import json
import zlib
from dataclasses import dataclass
from functools import lru_cache

from lwfcore.checkpoints import cached_property
from lwfcore.classroom import exercises
from lwfcore.classroom.practice import orderings, reading
from lwfcore.classroom.practice.question import Dice, NoCaseError, Question
from lwfcore.errors import GraphError, SettingError
from lwfcore.phrases import shorten
from lwfcore.scenario import Scenario

MOST_NUMBER = 10**10 - 1
MOST_NODES = 6
"""An ordering is marked in the browser by looking it up, and seven nodes would have 5,040."""
KINDS = reading.KINDS | orderings.KINDS


@dataclass(frozen=True, eq=False)
class Exercise:
    """Questions on one graph. Saved answers rely on their staying the same, which a test pins."""

    number: int | None
    """None for one on a lecturer's own graph."""
    scenario: Scenario
    questions: tuple[Question, ...]
    left_out: tuple[str, ...]
    """The kinds of question that the graph can't support."""
    warning: str = ""

    @cached_property
    def fingerprint(self) -> str:
        """A checksum of the questions, by which answers to other questions are told apart."""
        asked = [
            (q.setting, q.prompt, q.options, [(e.u, e.v, e.directed) for _, p in q.figures for e in p.edges])
            for q in self.questions
        ]
        return f"{zlib.crc32(json.dumps(asked).encode()):08x}"

    @property
    def name(self) -> str:
        """What links, files and marks call it."""
        return f"own-{self.fingerprint}" if self.number is None else str(self.number)

    @property
    def title(self) -> str:
        """What a student sees."""
        return self.scenario.title


@lru_cache(maxsize=128)
def numbered(number: int) -> Exercise:
    """The exercise with this number, on a graph of its own.

    >>> [question.topic for question in numbered(1).questions].count("Order dependence")
    5
    """
    scenario = exercises.exercise(number)
    return Exercise(number, scenario, *_ask(scenario, Dice(number)), exercises.warning())


def on_own_graph(scenario: Scenario) -> Exercise:
    """The same kinds of question on a scenario's graph, as far as it supports them. Its data plays no part.

    >>> from lwfcore.classroom.examples import example
    >>> len(on_own_graph(example("flu")).questions)
    12
    """
    if len(scenario.nodes) > MOST_NODES:
        raise GraphError(f"An exercise takes a graph of up to {MOST_NODES} nodes, and this has {len(scenario.nodes)}.")
    title = shorten(scenario.title, 80) or "Your graph"
    return _on_own_graph(Scenario.of(scenario.graph, scenario.positions, title=title, source="oracle"))


def read_numbers(text: str, most: int) -> list[int]:
    """Exercise numbers, from a list with ranges.

    >>> read_numbers("1-3, 17 2", 100)
    [1, 2, 3, 17]
    """
    numbers: dict[int, None] = {}
    for item in text.replace(",", " ").replace("–", "-").split():
        ends = item.split("-")
        if len(ends) > 2 or not all(end.isascii() and end.isdigit() and len(end) <= 10 for end in ends):
            raise SettingError(f"Give exercises as numbers or ranges, such as 1-30 or 7, 9; not {shorten(item)}.")
        if not (span := range(int(ends[0]), int(ends[-1]) + 1)):
            raise SettingError(f"The range {item} runs backwards; put the smaller number first.")
        numbers |= dict.fromkeys(span[: most + 1])
        if len(numbers) > most:
            raise SettingError(f"That is over {most:,} exercises. Students can share a number.")
    return list(numbers)


@lru_cache(maxsize=32)
def _on_own_graph(scenario: Scenario) -> Exercise:
    questions, left_out = _ask(scenario, Dice(0))
    if not questions:
        raise GraphError("An exercise needs a graph of two nodes or more.")
    return Exercise(None, scenario, questions, left_out)


def _ask(scenario: Scenario, dice: Dice) -> tuple[tuple[Question, ...], tuple[str, ...]]:
    questions, left_out = [], []
    for kind, ask in KINDS.items():
        try:
            questions.append(ask(scenario, dice))
        except NoCaseError:
            left_out.append(kind)
    return tuple(questions), tuple(left_out)
