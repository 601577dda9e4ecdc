"""From a DataFrame to the variables that a test can use."""

from lwfcore.data.dataset import Column, Dataset
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.options import Screening
from lwfcore.data.screening import screen

__all__ = ["Column", "Dataset", "Finding", "Remedy", "Screening", "screen"]
