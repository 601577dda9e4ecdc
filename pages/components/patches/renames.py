"""Noticing that Streamlit no longer reads a value that we set.

Setting an attribute that has been renamed raises no error; it only stops having an effect. So each one is looked for in
the code of the function that should read it. Our other changes read the old value first, and fail there.
"""

from dataclasses import dataclass
from importlib.metadata import version
from pkgutil import resolve_name


@dataclass(frozen=True)
class Reliance:
    """A function that must use some names, and what a user risks if it doesn't."""

    function: str
    names: tuple[str, ...]
    risk: str

    def holds(self) -> bool:
        """Whether the function is there, and uses them all."""
        try:
            used = resolve_name(self.function).__code__.co_names
        except (ImportError, AttributeError):
            return False
        return set(self.names) <= set(used)


RELIANCES = (
    Reliance(
        "streamlit.runtime.scriptrunner.script_runner:ScriptRunner._maybe_handle_execution_control_request",
        ("_execing",),
        "An edit may be lost when another follows it quickly",
    ),
    Reliance(
        "streamlit.runtime.scriptrunner.script_runner:ScriptRunner.__init__",
        ("SafeSessionState", "_maybe_handle_execution_control_request"),
        "An edit may be lost when another follows it quickly",
    ),
    Reliance(
        "starlette.formparsers:MultiPartParser.on_headers_finished",
        ("spool_max_size",),
        "Uploads may be written to a temporary file",
    ),
    Reliance(
        "streamlit.web.server.server_util:is_url_from_allowed_origins",
        ("net_util", "get_internal_ip", "get_external_ip"),
        "The server may ask an outside service for this machine's address",
    ),
)


def warnings() -> list[str]:
    """A sentence for each of our changes that the installed libraries would ignore."""
    found = []
    for reliance in RELIANCES:
        if not reliance.holds():
            package = reliance.function.partition(".")[0]
            found.append(
                f"{reliance.risk}: {package} {version(package)} has changed its use of {', '.join(reliance.names)}, "
                f"which lwfcore relies on. Install an earlier {package}, or a later lwfcore."
            )
    return found
