"""The explorer, in which a large graph is searched, zoomed and narrowed."""

from collections.abc import Callable, Sized

import streamlit as st

from lwfcore.drawing.explorer import MOST_WHOLE, explorer_data, vis_loader
from lwfcore.drawing.picture import Picture
from pages.components import state
from pages.components.cache import Cache
from pages.components.widgets import Event, mount


def is_large(nodes: Sized) -> bool:
    """Whether a graph with these nodes is too large to be read whole."""
    return len(nodes) > MOST_WHOLE


def explorer(picture: Picture, *, key: str, height: str, on_pick: Callable[[Event], object] | None = None) -> None:
    """Show a picture. With `on_pick`, an edge can be picked, and the event's `edge` holds its ends."""
    state.keep("explored", cache := state.kept("explored", Cache(2)))
    graph = cache.get("graph", picture, lambda: explorer_data(picture))
    mount("explorer", {"graph": graph, "key": key, "height": height, "picks": bool(on_pick)}, key=key, handle=on_pick)
    # vis-network is a component of its own that never changes, so Streamlit sends it once and then only its hash.
    st.html("<style>.st-key-vis-network { display: none; }</style>")
    st.components.v2.component("lwf_vis_network", js=vis_loader())(key="vis-network")
