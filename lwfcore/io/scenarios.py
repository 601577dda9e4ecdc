"""Scenarios as JSON files and as links."""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from lwfcore.errors import FormatError, LwfError
from lwfcore.graph import ChainGraph
from lwfcore.independence import Judgment
from lwfcore.io.json_text import fits, json_text
from lwfcore.scenario import MOST_EDGES, MOST_NODES, Scenario
from lwfcore.simulation import streams

FORMAT = "lwfcore-scenario"
FORMAT_VERSION = 3
MOST_BYTES = 1_000_000
LONGEST_LINK = 8000
"""Browsers and mail programs carry addresses of about this length."""

_PLAIN: dict[str, Any] = {
    "title": str,
    "source": str,
    "n": int,
    "seed": int,
    "strength": str,
    "fallback": str,
    "alpha": float,
    "penalty": float,
    "algorithm": str,
    "complex_rule": str,
    "played": int,
}
_SHAPES = _PLAIN | {
    "nodes": [str],
    "arrows": [(str, str)],
    "lines": [(str, str)],
    "positions": [(float, float)],
    "orders": ([str], [str]),
    "compared": (str, str),
    "judgments": [(str, str, [str], bool)],
}
_OPTIONAL: dict[str, Any] = {"max_depth": int, "fdr": float, "streams": (str, str)}


def to_json(scenario: Scenario) -> str:
    """The scenario as a file's text, one field a line."""
    return json_text(_to_dict(scenario))


def from_json(content: str | bytes, what: str = "file") -> Scenario:
    """Open a saved scenario. If its seed draws another sample here, its `warning` says so."""
    if len(content) > MOST_BYTES:
        raise FormatError(f"This {what} is too large to be a scenario: the limit is {MOST_BYTES // 10**6} MB.")
    try:
        fields = json.loads(content)
        json.dumps(fields, ensure_ascii=False).encode()  # an escaped half of a character can't be shown or saved
    except (ValueError, RecursionError):
        raise FormatError(f"This {what} is damaged or isn't a scenario: it doesn't hold valid JSON.") from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise FormatError(f"This {what} isn't a saved scenario: its 'format' should be '{FORMAT}'.")
    fields = _migrated(fields)
    if (version := fields.get("format_version")) != FORMAT_VERSION:
        newer = isinstance(version, int) and version > FORMAT_VERSION
        problem = "was saved by a newer release; upgrade lwfcore to open it" if newer else "has no valid format_version"
        raise FormatError(f"This {what} {problem}.")
    try:
        scenario = _from_dict(fields)
    except LwfError as error:
        raise FormatError(f"This {what} can't be opened. {error}") from None
    if scenario.simulated:
        fingerprint, version = fields.get("streams") or (streams.PINNED[scenario.source], streams.PINNED_NUMPY)
        if fingerprint != streams.fingerprint(scenario.source):
            words = f"The sample here is not the one that this {what} was made with, so its results may differ."
            return scenario.with_warning(f"{words} {streams.cause(version)}")
    return scenario


def to_link(scenario: Scenario) -> str:
    """The scenario as the value of a page's `s` parameter."""
    text = json.dumps(_to_dict(scenario), ensure_ascii=False, separators=(",", ":")).encode()
    link = base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip("=")
    if len(link) > LONGEST_LINK:
        raise FormatError("This scenario is too large for a link; save it as a file instead.")
    return link


def from_link(link: str) -> Scenario:
    """Open the scenario of a link."""
    if len(link) > LONGEST_LINK:
        raise FormatError(f"This link is too long to be a scenario: the limit is {LONGEST_LINK:,} characters.")
    try:
        unpacker = zlib.decompressobj()
        text = unpacker.decompress(base64.urlsafe_b64decode(link + "=" * (-len(link) % 4)), MOST_BYTES + 1)
        if not unpacker.eof and len(text) <= MOST_BYTES:
            raise zlib.error
    except (ValueError, zlib.error):
        raise FormatError("This link is damaged, perhaps cut short when it was copied; ask for it again.") from None
    return from_json(text, "link")


def _migrated(fields: dict[str, Any]) -> dict[str, Any]:
    """The fields of an earlier version, as the present one has them."""
    if fields.get("format_version") == 1:
        fields = fields | {"format_version": 2, "penalty": 1.0}
    if fields.get("format_version") == 2:  # with no streams of its own, a sample is held to the pinned ones
        fields = fields | {"format_version": 3, "fdr": None, "streams": None}
    return fields


def _to_dict(scenario: Scenario) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        **{key: kind(getattr(scenario, key)) for key, kind in _PLAIN.items()},
        "max_depth": None if scenario.max_depth is None else int(scenario.max_depth),
        "fdr": None if scenario.fdr is None else float(scenario.fdr),
        "streams": (streams.fingerprint(scenario.source), np.__version__) if scenario.simulated else None,
        **{key: getattr(scenario, key) for key in ("nodes", "orders", "compared")},
        **scenario.graph.to_dict(),
        "positions": scenario.places,
        "judgments": [(each.u, each.v, each.given, each.independent) for each in scenario.judgments],
    }


def _from_dict(fields: Mapping[str, Any]) -> Scenario:
    given = {key: shape for key, shape in _OPTIONAL.items() if fields.get(key) is not None}
    for key, shape in (_SHAPES | given).items():
        if not fits(fields.get(key), shape):
            raise FormatError(f"Its '{key}' is missing or has the wrong form.")
    if len(fields["nodes"]) > MOST_NODES or len(fields["arrows"]) + len(fields["lines"]) > MOST_EDGES:
        raise FormatError(f"Its graph is over the limit of {MOST_NODES} nodes and {MOST_EDGES:,} edges.")
    first, second = map(tuple, fields["orders"])
    return Scenario(
        graph=ChainGraph(fields["nodes"], fields["arrows"], fields["lines"]),
        nodes=tuple(fields["nodes"]),
        places=tuple((x, y) for x, y in fields["positions"]),
        orders=(first, second),
        compared=tuple(fields["compared"]),
        judgments=tuple(Judgment(u, v, tuple(given), true) for u, v, given, true in fields["judgments"]),
        max_depth=fields.get("max_depth"),
        fdr=fields.get("fdr"),
        **{key: fields[key] for key in _PLAIN},
    )
