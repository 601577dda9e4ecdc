"""Tests of "is u independent of v given S?". Data, an oracle and a script all answer through one interface."""

from lwfcore.independence.base import Answer, IndependenceTest
from lwfcore.independence.choose import TESTS, choose_test
from lwfcore.independence.gaussian import FisherZ
from lwfcore.independence.oracle import Oracle
from lwfcore.independence.scripted import Judgment, Scripted

__all__ = ["TESTS", "Answer", "FisherZ", "IndependenceTest", "Judgment", "Oracle", "Scripted", "choose_test"]
