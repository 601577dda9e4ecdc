"""Downloads that survive a redraw of the page.

Left to Streamlit, a download button gets a new id at each run and the old one is forgotten. A press just after an edit
then fails, or gives the file as it was before the edit. And a file that has been made is deleted once two runs or
sessions have ended, whoever's they are, which can be before the browser has come for it.

Here a button keeps its id, a press waits for the edits that came before it, and a file is kept for a fixed time.
"""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary, WeakValueDictionary

from streamlit.proto.BackMsg_pb2 import BackendOperationRequest
from streamlit.proto.ForwardMsg_pb2 import BackendOperationResponse, DeferredFileResponsePayload
from streamlit.runtime import Runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.backend_operation_handler import DeferredFileHandler
from streamlit.runtime.media_file_manager import MediaFileManager, _get_session_id
from streamlit.runtime.media_file_storage import MediaFileKind

from lwfcore.errors import LwfError

KEPT_SECONDS = 60
"""How long a file waits in memory for the browser to ask for it."""
POLL_SECONDS = 0.02


@dataclass
class _Offer:
    """What a button gives, as one run of the page drew it."""

    content: Callable[[], str | bytes]
    mime: str
    file_name: str
    drawn_at: float = field(default_factory=time.monotonic)

    def __call__(self) -> bytes:
        content = self.content()
        return content.encode() if isinstance(content, str) else content


_offers: WeakValueDictionary[tuple[str, str], _Offer] = WeakValueDictionary()
"""By session and button. Streamlit holds each one for as long as its button is on the page."""
_last_action: WeakKeyDictionary[AppSession, float] = WeakKeyDictionary()
_deletions: dict[str, asyncio.TimerHandle] = {}
_add_deferred, _request_rerun = MediaFileManager.add_deferred, AppSession.request_rerun


def apply() -> None:
    """Make the changes."""
    AppSession.request_rerun = _note_action  # type: ignore[method-assign,assignment]
    MediaFileManager.add_deferred = _offer  # type: ignore[method-assign,assignment]
    DeferredFileHandler.handle = _answer_press  # type: ignore[method-assign,assignment]


def _note_action(session: AppSession, *arguments: Any, **options: Any) -> None:
    _last_action[session] = time.monotonic()
    _request_rerun(session, *arguments, **options)


def _offer(
    manager: MediaFileManager, content: Callable[[], Any], mime: str, place: str, file_name: str, *, element_id: str
) -> str:
    """Returns what the browser will send on a press: the button's id, which its key keeps the same."""
    offer = _offers[_get_session_id(), element_id] = _Offer(content, mime, file_name)
    _add_deferred(manager, offer, mime, place, file_name, element_id=element_id)
    return element_id


async def _answer_press(
    _: DeferredFileHandler, request: BackendOperationRequest, session_id: str
) -> BackendOperationResponse:
    offer = await _after_earlier_edits(session_id, request.deferred_file.file_id)
    if offer is None:
        return BackendOperationResponse(request_id=request.request_id, error_msg="This download has left the page.")
    try:
        content = await asyncio.to_thread(offer)
    except LwfError as error:
        return BackendOperationResponse(request_id=request.request_id, error_msg=str(error))
    file = DeferredFileResponsePayload(url=_publish(content, offer))
    return BackendOperationResponse(request_id=request.request_id, deferred_file=file)


async def _after_earlier_edits(session_id: str, button: str) -> _Offer | None:
    """The button as the user's last action draws it, or as it was before if that action takes it off the page."""
    offer = _offers.get((session_id, button))
    active = Runtime.instance()._session_mgr.get_active_session_info(session_id)
    if active is None:
        return offer
    acted_at = _last_action.get(active.session, 0.0)
    while active.session._scriptrunner is not None and (offer is None or offer.drawn_at < acted_at):
        await asyncio.sleep(POLL_SECONDS)
        offer = _offers.get((session_id, button), offer)
    return offer


def _publish(content: bytes, offer: _Offer) -> str:
    """The address of a file, which is stored past Streamlit's manager, so that only we delete it."""
    storage = Runtime.instance().media_file_mgr._storage
    file_id = storage.load_and_get_id(content, offer.mime, MediaFileKind.DOWNLOADABLE, offer.file_name)

    def delete() -> None:
        del _deletions[file_id]
        storage.delete_file(file_id)

    if file_id in _deletions:  # equal files share an id
        _deletions[file_id].cancel()
    _deletions[file_id] = asyncio.get_running_loop().call_later(KEPT_SECONDS, delete)
    return storage.get_url(file_id)
