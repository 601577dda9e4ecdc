"""A question, its feedback, and the dice that choose it."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from random import Random
from typing import Literal, TypeVar

from lwfcore.classroom.reasons import Figure

Case = TypeVar("Case")
Answer = str | list[str]
"""One of the options, or names: a set or an ordering."""


class NoCaseError(Exception):
    """The graph offers nothing for a kind of question to ask about."""


@dataclass(frozen=True)
class Feedback:
    """Whether an answer is right, why, and pictures of all that the words cite."""

    right: bool
    text: str
    figures: tuple[Figure, ...]


@dataclass(frozen=True)
class Question:
    """What is asked, and how any answer to it is judged."""

    topic: str
    prompt: str
    figures: tuple[Figure, ...]
    kind: Literal["choice", "set", "order"]
    options: tuple[str, ...]
    """The choices, the nodes that a set may hold, or the ordering to start from."""
    solution: Answer
    """A right answer. A set or an ordering may not be the only one."""
    judge: Callable[[Answer], Feedback]
    setting: tuple[str, ...] = ()
    """Lines to read before the prompt."""

    def takes(self, answer: object) -> bool:
        """Whether something has the form of an answer, right or wrong."""
        if self.kind == "choice":
            return isinstance(answer, str) and answer in self.options
        if not isinstance(answer, list) or any(name not in self.options for name in answer):
            return False
        return len(set(answer)) == len(answer) and (self.kind == "set" or len(answer) == len(self.options))

    def spell(self, answer: Answer) -> str:
        """An answer in words."""
        if isinstance(answer, str):
            return answer
        return ", ".join(answer) if self.kind == "order" else "{" + ", ".join(answer) + "}"


def choice(
    topic: str,
    prompt: str,
    figures: tuple[Figure, ...],
    options: Iterable[str],
    right: int,
    why: str,
    drawn: tuple[Figure, ...],
    setting: tuple[str, ...] = (),
) -> Question:
    """A question whose option number `right` is right. `why` and `drawn` are its feedback."""
    listed = tuple(options)

    def judge(answer: Answer) -> Feedback:
        return Feedback(answer == listed[right], why, drawn)

    return Question(topic, prompt, figures, "choice", listed, listed[right], judge, setting)


class Dice:
    """Seeded choices. They use only `random()`, the one stream that Python promises to keep in later versions."""

    def __init__(self, seed: int) -> None:
        self._next = Random(seed).random

    def shuffled(self, cases: Iterable[Case]) -> list[Case]:
        """In a random order."""
        return sorted(cases, key=lambda _: self._next())

    def pick(self, cases: Iterable[Case]) -> Case:
        """One of them."""
        if not (listed := self.shuffled(cases)):
            raise NoCaseError
        return listed[0]

    def balanced(self, cases: Iterable[Case], outcome: Callable[[Case], Hashable]) -> Case:
        """One of them, with each outcome as likely as another, however rare it is among the cases."""
        groups: dict[Hashable, list[Case]] = {}
        for case in cases:
            groups.setdefault(outcome(case), []).append(case)
        return self.pick(self.pick(groups.values()))
