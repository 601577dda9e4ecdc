"""Where the dashboard and its assets are: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = _PACKAGE / "dashboard"
DASHBOARD = _INSTALLED if (_INSTALLED / "app.py").exists() else _PACKAGE.parent
ASSETS = DASHBOARD / "assets"


def read_asset(name: str) -> str:
    """The text of a file under assets/."""
    return (ASSETS / name).read_text(encoding="utf-8")
