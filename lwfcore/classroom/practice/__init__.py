"""Practice: a dozen questions for each exercise number, their marking, and worksheets."""

from functools import lru_cache

from lwfcore.classroom.exercises import exercise
from lwfcore.classroom.practice import orderings, reading
from lwfcore.classroom.practice.question import Dice, Question


@lru_cache(maxsize=128)
def questions(number: int) -> tuple[Question, ...]:
    """An exercise's questions, on its own graph. Saved answers rely on their staying the same, which a test pins.

    >>> [question.topic for question in questions(1)].count("Order dependence")
    5
    """
    scenario, dice = exercise(number), Dice(number)
    return (*(ask(scenario, dice) for ask in reading.QUESTIONS), *(ask(scenario, dice) for ask in orderings.QUESTIONS))
