"""The paper's simulation study: random graphs, samples from them, and each algorithm's errors and run time."""

from lwfcore.analysis.study.design import PRESETS, Design
from lwfcore.analysis.study.results import MEASURES, Row, Study
from lwfcore.analysis.study.runs import run_study
from lwfcore.analysis.study.verdicts import Conclusion, conclusions

__all__ = ["MEASURES", "PRESETS", "Conclusion", "Design", "Row", "Study", "conclusions", "run_study"]
