"""Keeping every edit, however soon the next action follows it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequest, ScriptRequests, ScriptRequestType
from streamlit.runtime.state import SafeSessionState

_run_callbacks = SafeSessionState.on_script_will_rerun


def apply() -> None:
    """Make the changes."""
    SafeSessionState.on_script_will_rerun = _finish_callbacks  # type: ignore[method-assign]
    for name in ("on_scriptrunner_ready", "on_scriptrunner_yield"):
        setattr(ScriptRequests, name, _with_own_address(getattr(ScriptRequests, name)))


def is_served() -> bool:
    """Whether a server is running the pages, and not a test."""
    return Runtime.exists() and type(Runtime.instance()) is Runtime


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
