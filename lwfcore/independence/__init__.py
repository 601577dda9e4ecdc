"""Tests of "is u independent of v given S?". Data, an oracle and a script all answer through one interface."""

from lwfcore.independence.base import Answer, IndependenceTest
from lwfcore.independence.choose import TESTS, choose_test
from lwfcore.independence.discrete import GSquare
from lwfcore.independence.function import FunctionTest
from lwfcore.independence.gaussian import FisherZ
from lwfcore.independence.mixed import Mixed
from lwfcore.independence.nonlinear import Nonlinear
from lwfcore.independence.oracle import Oracle
from lwfcore.independence.ranks import Spearman
from lwfcore.independence.scripted import Judgment, Scripted

__all__ = [
    "TESTS",
    "Answer",
    "FisherZ",
    "FunctionTest",
    "GSquare",
    "IndependenceTest",
    "Judgment",
    "Mixed",
    "Nonlinear",
    "Oracle",
    "Scripted",
    "Spearman",
    "choose_test",
]
