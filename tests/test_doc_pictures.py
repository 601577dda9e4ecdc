"""The docs' drawn pictures are what the library gives. `python -m benchmarks.doc_pictures` draws them again."""

import pytest

from benchmarks.doc_pictures import FOLDER, PICTURES, side_by_side


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_is_up_to_date(name):
    assert (FOLDER / name).read_text(encoding="utf-8") == side_by_side(PICTURES[name]())


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_is_shown_on_a_page(name):
    assert any(f"](pictures/{name})" in page.read_text(encoding="utf-8") for page in FOLDER.parent.glob("*.md"))
