import re

import pytest
from hypothesis import given

from lwfcore.escaping import (
    from_percent_text,
    from_spreadsheet_text,
    markdown_text,
    percent_text,
    spreadsheet_text,
)
from tests.odd_graphs import SEEDED, texts


@pytest.mark.slow
@SEEDED
@given(texts)
def test_no_cell_starts_a_formula_and_the_escape_is_reversible(text):
    escaped = spreadsheet_text(text)
    assert not any(cell.lstrip(' "').startswith(tuple("=+-@")) for cell in re.split("[;\t\r\n]", escaped))
    assert from_spreadsheet_text(escaped) == text


@pytest.mark.parametrize("text", ["age", "IL-6", "'tis", "a=b", "02"])
def test_ordinary_names_reach_a_spreadsheet_unchanged(text):
    assert spreadsheet_text(text) == from_spreadsheet_text(text) == text


@SEEDED
@given(texts)
def test_percent_escapes_are_reversible(text):
    escaped = percent_text(text, lambda sign: sign in " ;" or not sign.isascii())
    assert escaped.isascii() and " " not in escaped
    assert from_percent_text(escaped) == text


@pytest.mark.parametrize(
    ("text", "markdown"),
    [
        ("[a](b) `c` $d$ :red[e]", r"\[a\](b) \`c\` \$d\$ \:red\[e\]"),
        ("www.example.org", r"www\.example.org"),
        ("1. a\n# b", r"1\. a \# b"),
        ("- a", r"\- a"),
        ("0.05 ≥ a – b, {c}", "0.05 ≥ a – b, {c}"),
    ],
)
def test_markdown(text, markdown):
    assert markdown_text(text) == markdown
