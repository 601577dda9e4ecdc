"""All that we change or reach for inside Streamlit. It is why requirements.txt bounds Streamlit's version."""

from collections.abc import Callable
from functools import cache
from typing import Any
from urllib.parse import parse_qsl, urlencode

from starlette.formparsers import MultiPartParser
from streamlit import net_util
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx
from streamlit.runtime.state import SafeSessionState

from lwfcore.io.tables.limits import MAX_FILE_BYTES

_run_callbacks = SafeSessionState.on_script_will_rerun
_reset = ScriptRunContext.reset


@cache
def apply() -> None:
    """Make the changes, once."""
    # An upload of over 1 MB would go to a temporary file while it arrives.
    MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES
    # A request from a foreign origin would make the server ask an outside service for its own address.
    net_util.get_internal_ip = net_util.get_external_ip = _no_address  # type: ignore[assignment]
    SafeSessionState.on_script_will_rerun = _finish_callbacks  # type: ignore[method-assign, assignment]
    ScriptRunContext.reset = _keep_own_address  # type: ignore[method-assign, assignment]


def serve() -> None:
    """Streamlit's own command, with the changes in place before the first request."""
    from streamlit.web.cli import main

    apply()
    main(prog_name="streamlit")


def is_served() -> bool:
    """Whether a server is running the pages, and not a test."""
    return Runtime.exists() and type(Runtime.instance()) is Runtime


def interruption() -> Callable[[], None]:
    """A function that ends this run of the page, if the user has since asked for another or has left."""
    return context.yield_check if (context := get_script_run_ctx()) is not None else lambda: None


def close_session(runtime: Runtime, session: str) -> None:
    """From any thread, close a session that has no tab, and drop its files."""
    runtime._close_inactive_session_on_event_loop(session)
    runtime.uploaded_file_mgr.remove_session_files(session)  # Streamlit forgets all but 128 such sessions, unclosed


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


def _keep_own_address(self: ScriptRunContext, query_string: str = "", page_script_hash: str = "", **rest: Any) -> None:
    """Take the browser's address only on a new page, or after Back or Forward.

    Any other action that is sent before the reply to the last one carries the address as it was before that one. The
    address holds the scenario and the place, so reading it would undo the last action.
    """
    if not is_served() or rest.get("is_history_navigation") or page_script_hash != self.page_script_hash:
        return _reset(self, query_string, page_script_hash, **rest)
    with self.session_state.query_params() as parameters:
        ours, theirs = parameters.to_dict(), dict(parse_qsl(query_string))
        _reset(self, urlencode(ours), page_script_hash, **rest)
        if ours | {"step": ""} != theirs | {"step": ""}:  # the run that wrote it may have ended before it could say so
            parameters._send_query_param_msg()
    return None
