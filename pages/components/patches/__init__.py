"""All that we change or reach for inside Streamlit. It is why requirements.txt bounds Streamlit's version."""

import sys
from collections.abc import Callable
from functools import cache
from types import ModuleType

from starlette.formparsers import MultiPartParser
from streamlit import config, net_util
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx
from streamlit.runtime.state import SessionState

from lwfcore.io.tables.limits import MAX_FILE_BYTES
from pages.components.patches import downloads, edits, renames


@cache
def apply() -> None:
    """Make the changes, once, and warn of any that would have no effect."""
    for warning in renames.warnings():
        print(f"Warning: {warning}", file=sys.stderr, flush=True)
    # An upload of over 1 MB would go to a temporary file while it arrives.
    MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES
    # A request from a foreign origin would make the server ask an outside service for its own address.
    net_util.get_internal_ip = net_util.get_external_ip = _no_address  # type: ignore[assignment]
    # A reply gives up the interpreter at each of its messages, and would wait 5 ms each time for work to give it back.
    sys.setswitchinterval(0.001)
    edits.apply()
    downloads.apply()


def serve() -> None:
    """Streamlit's own command, with the changes in place before the first request."""
    from streamlit.web.cli import main

    apply()
    main(prog_name="streamlit")


def hold_settings() -> None:
    """Set what the pages can't do without. A host such as Community Cloud overrides these two in config.toml."""
    config.set_option("runner.fastReruns", False)
    config.set_option("client.showErrorDetails", "none")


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
