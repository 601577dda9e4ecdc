"""Entering what the analyst knows: ordered blocks, and required and forbidden edges."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.components import controls, state
from pages.components.analyst.sources import Source
from pages.components.text import say

_RULES = {
    "required_arrows": "must point to",
    "required_lines": "must have a line to",
    "required_edges": "must have some edge to",
    "forbidden_edges": "must have no edge to",
    "forbidden_arrows": "must not point to",
}


def knowledge_view(source: Source, names: Sequence[str]) -> None:
    """The blocks and the rules. A change that contradicts the rest is refused, and says why."""
    knowledge = source.knowledge
    rule = "Put what comes first in time in block 1. Arrows point only to later blocks. A variable in no block is free."
    say(rule, lead="Blocks.")
    for number, block in enumerate([*knowledge.blocks, ()]):
        options = {
            "options": list(dict.fromkeys([*names, *block])),
            "label_visibility": "collapsed",
            "select_all": False,
        }
        label, change = f"Block {number + 1}", partial(_set_block, source, number)
        controls.bound(st.multiselect, label, list(block), change, key=f"block-{number}", placeholder=label, **options)
    if knowledge.blocks:
        change = partial(_change, source, "arrows_within_blocks")
        controls.bound(st.checkbox, "Allow arrows within a block", knowledge.arrows_within_blocks, change, key="within")
    say("“No edge” keeps a pair apart; “must not point to” still allows a line or the reverse arrow.", lead="Rules.")
    ends: dict[str, Any] = {"label_visibility": "collapsed", "width": 130 if max(map(len, names)) <= 10 else 325}
    with controls.bar("rule"):
        st.selectbox("From", names, key="rule-from", **ends)
        st.selectbox(
            "Rule", _RULES, format_func=_RULES.__getitem__, key="rule", label_visibility="collapsed", width=175
        )
        st.selectbox("To", names, index=min(1, len(names) - 1), key="rule-to", **ends)
        st.button("Add", on_click=state.attempt, args=(_add_rule, source))
    for field, words in _RULES.items():
        for number, (u, v) in enumerate(sorted(getattr(knowledge, field))):
            with controls.bar(f"{field}-{number}"):
                say(f"{u} {words} {v}.")
                remaining = source, field, getattr(knowledge, field) - {(u, v)}
                st.button("Remove", key=f"remove-{field}-{number}", type="tertiary", on_click=_change, args=remaining)


def _change(source: Source, field: str, value: Any) -> None:
    source.knowledge = replace(source.knowledge, **{field: value})


def _set_block(source: Source, number: int, names: list[str]) -> None:
    """A variable that is put in one block leaves any other."""
    blocks = [[name for name in block if name not in names] for block in source.knowledge.blocks]
    _change(source, "blocks", [*blocks[:number], names, *blocks[number + 1 :]])


def _add_rule(source: Source) -> None:
    field, ends = st.session_state["rule"], (st.session_state["rule-from"], st.session_state["rule-to"])
    _change(source, field, getattr(source.knowledge, field) | {ends})
