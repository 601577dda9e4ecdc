"""ES modules as one plain script.

A browser won't import modules from a page that was opened from a disk, and a Streamlit component is a single text. So
each module becomes a function that is run once. It may use only named imports, from its folder or `../plain.js`, and
`export` before a `function`, a `class` or a `const`.
"""

import re
from collections.abc import Iterator

from lwfcore.resources import read_asset

PLAIN = "plain"
"""The module that stands for the plain scripts, whose names are in scope already. js/plain.d.ts declares them."""
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\.\.?/([\w-]+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


def linked(*entries: str) -> str:
    """Modules of assets/js, such as 'course/site', with all that they import. Their exports are at the top level."""
    seen: set[str] = set()
    paths = [entry.split("/") for entry in entries]
    sources = {name: source for folder, entry in paths for name, source in _in_order(folder, entry, seen)}
    modules = [f'modules["{name}"] = (() => {{\n{_body(source)}}})();' for name, source in sources.items()]
    exported = [f'const {_exports(sources[entry])} = modules["{entry}"];' for _, entry in paths]
    return "\n".join(["const modules = {};", *modules, *exported])


def _in_order(folder: str, name: str, seen: set[str]) -> Iterator[tuple[str, str]]:
    """Each module's name and source, after those that it imports."""
    if name != PLAIN and name not in seen:
        seen.add(name)
        source = read_asset(f"js/{folder}/{name}.js")
        for _, imported in _IMPORT.findall(source):
            yield from _in_order(folder, imported, seen)
        yield name, source


def _body(source: str) -> str:
    body = _IMPORT.sub(lambda found: "" if found[2] == PLAIN else f'const {found[1]} = modules["{found[2]}"];', source)
    return _EXPORT.sub(r"\1", body) + f"return {_exports(source)};\n"


def _exports(source: str) -> str:
    return "{" + ", ".join(name for _, name in _EXPORT.findall(source)) + "}"
