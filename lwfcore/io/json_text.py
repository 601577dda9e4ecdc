"""What the saved JSON formats share: their layout, and checking a field's form."""

import json
from typing import Any


def json_text(fields: dict[str, Any]) -> str:
    """A JSON object with one key a line."""
    entries = (f'  "{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in fields.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def fits(value: Any, shape: Any) -> bool:
    """A shape is a type, a list of one shape (any number of those), or a tuple of shapes (exactly those)."""
    if isinstance(shape, list):
        return isinstance(value, list) and all(fits(item, shape[0]) for item in value)
    if isinstance(shape, tuple):
        return isinstance(value, list) and len(value) == len(shape) and all(map(fits, value, shape))
    return type(value) is shape or (shape is float and type(value) is int and abs(value) < 1e15)
