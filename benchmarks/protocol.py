"""A visitor who speaks Streamlit's protocol directly, since thirty browsers would measure the browsers."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect


class Session:
    """One browser's connection to one page."""

    def __init__(self, connection: ClientConnection, address: str, page: str, errors: list[str]) -> None:
        self.connection, self.address, self.page, self.errors = connection, address, page, errors
        self.id, self.query, self.text = "", "", ""
        self._page_hash = ""
        self.redraw = 0.0
        """The seconds after which the page asks to be run again, while a job is going."""
        self.widgets: dict[str, str] = {}
        self._parts: dict[str, str] = {}
        """The part of the page that each widget redraws, and under '' the one that redraws itself."""

    async def run(self, *changes: WidgetState) -> float:
        """Rerun the page, or the part of it that a browser would ask for. Returns the milliseconds that it took."""
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string, self.text = self.page, self.query, ""
        state.page_script_hash = self._page_hash  # without it, a part that redraws the whole page would draw Home
        state.fragment_id = self._parts.get(changes[0].id if changes else "", "")
        state.widget_states.widgets.extend(changes)
        start = time.perf_counter()
        await self.connection.send(request.SerializeToString())
        async with asyncio.timeout(600):  # on Python 3.11, wait_for can swallow a cancellation
            while not self._take(await self.connection.recv()):
                pass
        return 1000 * (time.perf_counter() - start)

    async def click(self, label: str) -> float:
        """Press a button."""
        return await self.run(WidgetState(id=self.widgets[label], trigger_value=True))

    async def upload(self, label: str, name: str, content: bytes) -> float:
        """Send a file to an uploader."""
        await asyncio.to_thread(self._put, name, content)
        state = WidgetState(id=self.widgets[label])
        state.file_uploader_state_value.uploaded_file_info.add(name=name, size=len(content), file_id=name)
        return await self.run(state)

    def _put(self, name: str, content: bytes) -> None:
        with requests.Session() as client:
            client.trust_env = False
            token = {"X-Xsrftoken": str(client.get(f"{self.address}/_stcore/health").cookies["_streamlit_xsrf"])}
            url = f"{self.address}/_stcore/upload_file/{self.id}/{name}"
            client.put(url, files={name: (name, content)}, headers=token).raise_for_status()

    def _take(self, raw: Any) -> bool:
        message = ForwardMsg.FromString(raw)
        kind, element = message.WhichOneof("type"), message.delta.new_element
        if kind == "page_info_changed":
            self.query = message.page_info_changed.query_string
        elif kind == "new_session":
            self.id = message.new_session.initialize.session_id
            if not message.metadata.run.fragment_ids:
                self.redraw, self._parts = 0, {}
        elif kind == "navigation":
            self._page_hash = message.navigation.page_script_hash
        elif kind == "auto_rerun":
            self.redraw, self._parts[""] = message.auto_rerun.interval, message.auto_rerun.fragment_id
        elif (which := element.WhichOneof("type")) in ("button", "selectbox", "file_uploader"):
            widget = getattr(element, which)
            self.widgets[widget.label.partition(":")[0]], self._parts[widget.id] = widget.id, message.delta.fragment_id
        elif which == "exception" or 'role="alert"' in element.html.body:
            self.errors.append(str(element))
        self.text += element.html.body
        return kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN


@asynccontextmanager
async def visit(address: str, page: str, errors: list[str]) -> AsyncIterator[Session]:
    """A new session."""
    async with connect(f"{address.replace('http', 'ws')}/_stcore/stream", max_size=None, proxy=None) as connection:
        yield Session(connection, address, page, errors)
