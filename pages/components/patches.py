"""All that we change or reach for inside Streamlit. It is why requirements.txt bounds Streamlit's version."""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from types import ModuleType
from typing import Any
from urllib.parse import urlencode

from starlette.formparsers import MultiPartParser
from streamlit import net_util
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx
from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequest, ScriptRequests, ScriptRequestType
from streamlit.runtime.state import SafeSessionState, SessionState

from lwfcore.io.tables.limits import MAX_FILE_BYTES

_run_callbacks = SafeSessionState.on_script_will_rerun


@cache
def apply() -> None:
    """Make the changes, once."""
    # An upload of over 1 MB would go to a temporary file while it arrives.
    MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES
    # A request from a foreign origin would make the server ask an outside service for its own address.
    net_util.get_internal_ip = net_util.get_external_ip = _no_address  # type: ignore[assignment]
    # A reply gives up the interpreter at each of its messages, and would wait 5 ms each time for work to give it back.
    sys.setswitchinterval(0.001)
    SafeSessionState.on_script_will_rerun = _finish_callbacks  # type: ignore[method-assign]
    for name in ("on_scriptrunner_ready", "on_scriptrunner_yield"):
        setattr(ScriptRequests, name, _with_own_address(getattr(ScriptRequests, name)))


def serve() -> None:
    """Streamlit's own command, with the changes in place before the first request."""
    from streamlit.web.cli import main

    apply()
    main(prog_name="streamlit")


def is_served() -> bool:
    """Whether a server is running the pages, and not a test."""
    return Runtime.exists() and type(Runtime.instance()) is Runtime


def is_fragment_run() -> bool:
    """Whether only a part of the page is being drawn."""
    return (context := get_script_run_ctx()) is not None and bool(context.fragment_ids_this_run)


def interruption() -> Callable[[], None]:
    """A function that ends this run of the page, if the user has since asked for another or has left."""
    return context.yield_check if (context := get_script_run_ctx()) is not None else lambda: None


def close_session(context: ScriptRunContext) -> None:
    """From any thread, close a session that has no tab, and let go of all that it holds."""
    runtime = Runtime.instance()
    runtime._close_inactive_session_on_event_loop(context.session_id)
    runtime.uploaded_file_mgr.remove_session_files(context.session_id)  # past 128 such sessions, it finds none to close
    # Streamlit's main loop still names the last session that it served, and `__main__` is the last page that ran.
    SessionState.__init__(context.session_state._state)
    context.fragment_storage.clear()
    sys.modules["__main__"] = ModuleType("__main__")


def _no_address() -> None:
    return None


def _finish_callbacks(self: SafeSessionState, *arguments: Any, **options: Any) -> None:
    """Run an action's callbacks to their end. The user's next action would cut them short, and the edit be lost."""
    runner = getattr(self._yield_callback, "__self__", None)
    if runner is None:
        return _run_callbacks(self, *arguments, **options)
    runner._execing = False
    try:
        return _run_callbacks(self, *arguments, **options)
    finally:
        runner._execing = True


def _with_own_address(take: Callable[[ScriptRequests], Any]) -> Callable[[ScriptRequests], Any]:
    """Have the next run take the browser's address only on a new page, or after Back or Forward.

    Any other action that is sent before the reply to the last one carries the address as it was before that one. The
    address holds the scenario and the place, so reading it would undo the last action.
    """

    def next_request(self: ScriptRequests) -> Any:
        request = take(self)
        if request is None or request.type is not ScriptRequestType.RERUN or not is_served():
            return request
        run, context = request.rerun_data, get_script_run_ctx()
        if context is None or run.is_history_navigation or run.page_script_hash != (context.page_script_hash or None):
            return request
        ours = urlencode(context.session_state._state.query_params.to_dict())
        return ScriptRequest(request.type, replace(run, query_string=ours))

    return next_request
