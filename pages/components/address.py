"""The browser's history and the links between pages, as assets/js/address.js reports them."""

from collections.abc import Mapping

import streamlit as st

from lwfcore.resources import read_asset
from pages.components import state

_SCRIPT = read_asset("js/address.js")


def follow_links(pages: Mapping[str, str]) -> None:
    """Go to the page whose link was clicked, now that whatever was typed or drawn before the click has been taken in.

    A session's first run ends here, so that the script is in place before anything writes the address. It answers at
    once, which starts the run that draws the page. Without a browser there is no wait.
    """
    if not st.context.url:
        return
    ready = state.kept("history-guarded", False)
    with st.container(key="unseen-address"):
        st.components.v2.component("lwf_address", js=_SCRIPT)(
            key="address",
            data=ready,
            on_ready_change=lambda: state.keep("history-guarded", True),
            on_go_change=lambda: state.keep("going-to", st.session_state["address"].get("go")),
        )
    if not ready:
        st.stop()
    if target := pages.get(state.everything().pop("going-to", "")):
        st.switch_page(target)
