"""What a state shows: panels and one sentence. assets/js/course/pack.d.ts has the same shapes for the browser."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from lwfcore.drawing.picture import Picture
from lwfcore.drawing.widgets import picture_data

Panel = dict[str, Any]


@dataclass(frozen=True)
class Scene:
    """Panels, and a sentence whose `lead` is in bold."""

    panels: Sequence[Panel]
    lead: str = ""
    text: str = ""
    tone: Literal["", "good", "warning"] = ""


def graph_panel(title: str, picture: Picture, note: str = "") -> Panel:
    """A graph. The first panel of a scene is the one whose nodes or edges can be picked."""
    return {"kind": "graph", "title": title, "note": note, **picture_data(picture)}


def table_panel(title: str, head: Sequence[str], rows: Iterable[Iterable[object]], room: int = 0) -> Panel:
    """A table. With `room`, it grows a row at a time up to that many, and its last row stands out."""
    cells = [list(map(str, row)) for row in rows]
    return {"kind": "table", "title": title, "note": "", "head": list(head), "rows": cells, "room": room}


class Shelf:
    """The scenes of one stage. Many states share a scene, a panel or a set of nodes, so each is kept once."""

    def __init__(self) -> None:
        self._items: dict[str, list[Any]] = {"scenes": [], "panels": [], "layouts": []}
        self._numbers: dict[str, int] = {}

    def add(self, scene: Scene) -> int:
        """The scene's number."""
        return self._number("scenes", vars(scene) | {"panels": [self._panel(panel) for panel in scene.panels]})

    def to_dict(self) -> dict[str, list[Any]]:
        """All that it holds."""
        return self._items

    def _panel(self, panel: Panel) -> int:
        if panel["kind"] == "graph":
            panel = panel | {"nodes": self._number("layouts", panel["nodes"])}
        return self._number("panels", panel)

    def _number(self, kind: str, item: object) -> int:
        items = self._items[kind]
        number = self._numbers.setdefault(kind + json.dumps(item), len(items))
        if number == len(items):
            items.append(item)
        return number
