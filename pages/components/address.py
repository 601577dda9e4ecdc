"""The browser's history: one entry for each thing that the user does, however many parameters it writes."""

import streamlit as st

from lwfcore.resources import read_asset
from pages.components import state

_SCRIPT = read_asset("js/address.js")


def guard_history() -> None:
    """End a session's first run here, so that assets/js/address.js is in place before anything writes the address.

    The script answers at once, which starts the run that draws the page. Without a browser there is no wait.
    """
    if st.context.url and not state.kept("history-guarded", False):
        component = st.components.v2.component("lwf_address", js=_SCRIPT)
        component(key="address", on_ready_change=lambda: state.keep("history-guarded", True))
        st.stop()
