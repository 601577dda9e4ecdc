"""The paper's PC-like algorithms, by its phases.

`textbook.py` has Algorithms 2 and 3 line for line: read it first. `outline.py` is what `learn` runs. It gives the same
answers through `skeleton.py` (lines 1 to 10 of Algorithm 2), `complexes.py` (11 to 18) and `pattern.py` (19), which ask
their tests in the NumPy batches of `batched/`.
"""
