"""Entering what the analyst knows: ordered blocks, and required and forbidden edges."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from lwfcore.data.time_order import suggested_blocks
from lwfcore.errors import KnowledgeError
from lwfcore.graph import Knowledge
from lwfcore.io.graphs import lost_in_tetrad, open_knowledge, to_tetrad_knowledge
from lwfcore.phrases import count, listing, shorten
from pages.components import controls, state
from pages.components.analyst import steps
from pages.components.analyst.sources import Source
from pages.components.text import say
from pages.components.widgets import mount

_RULES = {
    "required_arrows": "must point to",
    "required_lines": "must have a line to",
    "required_edges": "must have some edge to",
    "forbidden_edges": "must have no edge to",
    "forbidden_arrows": "must not point to",
}
_MOST_LISTED = 20
"""Of each kind of rule. One line of a file can give thousands."""


def knowledge_view(source: Source, names: Sequence[str]) -> None:
    """The blocks and the rules. A change that contradicts the rest is refused, and says why."""
    knowledge = source.knowledge
    how = "Drag names into boxes, from the earliest to the latest. Arrows then point only to later boxes."
    say(f"{how} A variable in no block is free.", lead="What came first?")
    if not knowledge.blocks and (suggested := suggested_blocks(names)):
        _suggestion(source, suggested)
    data = {"blocks": knowledge.blocks, "names": list(names)}
    mount("blocks", data, key="blocks", handle=lambda event: _change(source, "blocks", event["blocks"]))
    if knowledge.blocks:
        change = partial(_change, source, "arrows_within_blocks")
        controls.bound(st.checkbox, "Allow arrows within a block", knowledge.arrows_within_blocks, change, key="within")
    with controls.bar("blocks"):
        steps.onward("Read the graph", "summary")
        if knowledge.blocks:
            st.button("Clear the blocks", on_click=_change, args=(source, "blocks", ()))
    with st.expander("Rules for single edges, and Tetrad's files"):
        _files(source, names)
        _rules(source, names)


def _suggestion(source: Source, suggested: Knowledge) -> None:
    def take() -> None:
        blocks, within = suggested.blocks, suggested.arrows_within_blocks
        source.knowledge = replace(source.knowledge, blocks=blocks, arrows_within_blocks=within)

    blocks = "; then ".join(listing(map(shorten, block), most=5) for block in suggested.blocks)
    with controls.bar("suggestion"):
        say(f"{blocks}.", "info", lead="The names suggest:")
        st.button("Use this order", on_click=state.attempt, args=(take,))


def _rules(source: Source, names: Sequence[str]) -> None:
    knowledge = source.knowledge
    say("“No edge” keeps a pair apart; “must not point to” still allows a line or the reverse arrow.")
    ends: dict[str, Any] = {"label_visibility": "collapsed", "width": 130 if max(map(len, names)) <= 10 else 325}
    with controls.bar("rule"):
        st.selectbox("From", names, key="rule-from", **ends)
        st.selectbox(
            "Rule", _RULES, format_func=_RULES.__getitem__, key="rule", label_visibility="collapsed", width=175
        )
        st.selectbox("To", names, index=min(1, len(names) - 1), key="rule-to", **ends)
        st.button("Add", on_click=state.attempt, args=(_add_rule, source))
    for field, words in _RULES.items():
        rules = sorted(getattr(knowledge, field))
        for number, (u, v) in enumerate(rules[:_MOST_LISTED]):
            with controls.bar(f"{field}-{number}"):
                say(f"{u} {words} {v}.")
                remaining = source, field, getattr(knowledge, field) - {(u, v)}
                st.button("Remove", key=f"remove-{field}-{number}", type="tertiary", on_click=_change, args=remaining)
        if rest := rules[_MOST_LISTED:]:
            say(f"And {count(len(rest), 'more pair')} with “{words}”.", "quiet")
    for note in lost_in_tetrad(knowledge):
        say(note, "quiet", lead="If you save:")


def _files(source: Source, names: Sequence[str]) -> None:
    """Open and save Tetrad's knowledge."""
    knowledge = source.knowledge
    with controls.bar("knowledge-files"):
        with controls.menu("Open Tetrad's knowledge"):
            label, take = "A file of tiers and rules, which replaces those here", (_open, source, names)
            st.file_uploader(label, key="knowledge-file", on_change=state.attempt, args=take, max_upload_size=5)
        content = partial(to_tetrad_knowledge, knowledge)
        controls.download("Save for Tetrad", content, "knowledge.txt", "text/plain", disabled=not knowledge)
        if sum(len(getattr(knowledge, field)) for field in _RULES) > _MOST_LISTED:
            blocks = Knowledge(blocks=knowledge.blocks, arrows_within_blocks=knowledge.arrows_within_blocks)
            st.button("Remove all rules", on_click=setattr, args=(source, "knowledge", blocks))
    if source.knowledge_notes is not None and source.knowledge_notes[0] == knowledge and source.knowledge_notes[1]:
        say(" ".join(source.knowledge_notes[1]), "info")


def _open(source: Source, names: Sequence[str]) -> None:
    if (file := st.session_state["knowledge-file"]) is None:
        return
    knowledge, notes = open_knowledge(file.getvalue(), names)
    unknown = listing(map(shorten, sorted(knowledge.names.difference(names))), most=4)
    if not knowledge.about(names):
        cause = f"is about {unknown}, not this table's variables" if knowledge else "holds no tiers or rules"
        raise KnowledgeError(f"The knowledge file {cause}; open another.")
    notes += (f"The file also names {unknown}, which no variable in use is called.",) * bool(unknown)
    source.knowledge, source.knowledge_notes = knowledge, (knowledge, notes)
    controls.close_menus()


def _change(source: Source, field: str, value: Any) -> None:
    source.knowledge = replace(source.knowledge, **{field: value})


def _add_rule(source: Source) -> None:
    field, ends = st.session_state["rule"], (st.session_state["rule-from"], st.session_state["rule-to"])
    _change(source, field, getattr(source.knowledge, field) | {ends})
