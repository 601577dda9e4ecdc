"""LCD, learning chain graphs by decomposition (Ma, Xie and Geng 2008): the paper's baseline."""

from lwfcore.learning.lcd.result import LcdResult
from lwfcore.learning.lcd.run import learn_by_decomposition

__all__ = ["LcdResult", "learn_by_decomposition"]
