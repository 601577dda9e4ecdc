"""LCD, learning chain graphs by decomposition (Ma, Xie and Geng 2008): the paper's baseline. Start at `outline.py`."""

from lwfcore.learning.lcd.outline import learn_by_decomposition
from lwfcore.learning.lcd.result import LcdResult

__all__ = ["LcdResult", "learn_by_decomposition"]
