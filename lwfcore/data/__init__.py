"""From a DataFrame to the variables that a test can use."""

from lwfcore.data.dataset import Column, Dataset
from lwfcore.data.screening import screen

__all__ = ["Column", "Dataset", "screen"]
