"""Choosing the questions of "predict first", so that no answer is right more often than the others."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from random import Random

from lwfcore.player.frames import Frame, Section
from lwfcore.player.narrator import Narrator

MOST_OF_AN_ANSWER = {"level": 3, "votes": 2, "h-star": 1, "pattern": 2}
"""How often one answer may be the right one, in the skeleton phase and in each later section."""


def balanced(narrator: Narrator, sections: Sequence[Section]) -> list[Section]:
    """The sections with only some of their questions: on each topic, equally many for each answer that occurs."""
    offered: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for section in sections:
        topic = section.key if section.key in MOST_OF_AN_ANSWER else "level"
        for frame in section.frames:
            if frame.question:
                offered[topic][frame.question.answer].append(id(frame))
    chosen = set()
    for topic, answers in offered.items():
        each = min(MOST_OF_AN_ANSWER[topic], *map(len, answers.values())) if len(answers) > 1 else 1
        chosen |= {frames[len(frames) * place // each] for frames in answers.values() for place in range(each)}
    return [
        replace(section, frames=tuple(_asked(narrator, frame, id(frame) in chosen) for frame in section.frames))
        for section in sections
    ]


def _asked(narrator: Narrator, frame: Frame, chosen: bool) -> Frame:
    if (question := frame.question) is None or not chosen:
        return frame if question is None else replace(frame, question=None)
    if frame.line in ("test", "remove"):
        question = replace(question, why=narrator.separation_reason(frame.pair[0], frame.pair[1], frame.given))
    if len(question.options) > 2:  # two answers keep their places, since each is right as often
        options = tuple(Random(question.prompt).sample(question.options, len(question.options)))
        question = replace(question, options=options, answer=options.index(question.options[question.answer]))
    return replace(frame, question=question)
