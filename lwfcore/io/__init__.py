"""Tables in; graphs, traces and scenarios in and out."""

from importlib import import_module


def __getattr__(name: str) -> object:
    """`lwfcore.io.tables` and `lwfcore.io.loading` can be reached after a bare `import lwfcore`."""
    if name not in ("loading", "tables"):
        raise AttributeError(f"module 'lwfcore.io' has no attribute {name!r}")
    return import_module(f"lwfcore.io.{name}")
