"""Block search: a likelihood search over ordered blocks. It is ours, not the paper's. Start at `outline.py`.

It carries BOSS (Andrews, Ramsey, Sanchez-Romero, Camchong and Kummerfeld 2023) over from orders of nodes to orders of
blocks. Sets of nodes are the bits of an integer throughout.
"""
