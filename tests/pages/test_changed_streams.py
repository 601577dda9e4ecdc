"""What a user sees once NumPy draws other numbers from the same seeds."""

from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest

from lwfcore.classroom.course.exercise_pack import exercise_pack
from lwfcore.classroom.examples import example
from lwfcore.classroom.practice import numbered
from lwfcore.cli import main
from lwfcore.io.scenarios import from_json, from_link, to_json, to_link
from lwfcore.simulation import gaussian, streams
from pages.components.cache import SHARED
from tests.packs import answers_file
from tests.paths import DATA
from tests.sessions import Session

FORMATS = DATA / "formats"
NOT_THE_SAMPLE = "The sample here is not the one that this link was made with"


@contextmanager
def later_numpy(method):
    """A NumPy in which one method of Generator has another stream, in a process that has cached nothing."""

    def changed(self, *arguments, **options):
        self.bit_generator.random_raw(3)
        return getattr(np.random.Generator, method)(self, *arguments, **options)

    later = type("Generator", (np.random.Generator,), {method: changed})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(np.random, "default_rng", lambda seed: later(np.random.PCG64(seed)))
        patch.setattr(np, "__version__", "9.0.0")
        for name, fresh in vars(type(SHARED)(24)).items():
            patch.setattr(SHARED, name, fresh)
        try:
            example.cache_clear(), numbered.cache_clear()
            yield
        finally:
            example.cache_clear(), numbered.cache_clear()


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_link_opens_and_says_that_its_sample_differs(version):
    link = (FORMATS / f"link-v{version}.txt").read_text().strip()
    assert not Session().open("Build", s=link).said("warning")
    with later_numpy("standard_normal"):
        session = Session().open("Build", s=link)
        assert session.kept["scenario"] == from_link(link)
        assert NOT_THE_SAMPLE in session.said("warning")
        assert "NumPy 9.0.0, which is installed here" in session.said("warning")
        assert "NumPy 2.4.6 gives the original" in session.said("warning")


def test_the_warning_lasts_until_the_sample_is_edited():
    with later_numpy("uniform"):
        session = Session().open("Step through", s=(FORMATS / "link-v3.txt").read_text().strip())
        assert NOT_THE_SAMPLE in session.set("number_input", "α", 0.02).said("warning")
        assert not from_link(session.kept["link"]).warning  # a link made here is to the sample on show
        assert NOT_THE_SAMPLE in session.open("Build", view="data").said("warning")
        assert not session.set("number_input", "Seed", 13).said("warning")


@pytest.mark.parametrize("source", ["gaussian", "discrete", "oracle"])
@pytest.mark.parametrize("method", ["standard_normal", "uniform", "choice", "integers", "random", "permutation"])
def test_a_file_warns_just_when_its_sample_differs(source, method):
    made = replace(from_json((FORMATS / "scenario-v3.json").read_bytes()), source=source)
    saved, sample = to_json(made), made.data() if made.simulated else None
    with later_numpy(method):
        opened = from_json(saved)
        assert bool(opened.warning) == (made.simulated and not opened.data().equals(sample))


def test_a_link_from_a_later_numpy_warns_under_this_one():
    with later_numpy("random"):
        link = to_link(replace(example("seaside"), source="discrete"))
    assert "NumPy 9.0.0 gives the original" in from_link(link).warning


def test_another_machines_rounding_raises_no_warning(monkeypatch):
    inverse = np.linalg.inv
    before = gaussian.sample_gaussian(example("seaside").graph, 9)
    monkeypatch.setattr(np.linalg, "inv", lambda matrix: inverse(matrix) * (1 + 1e-10))
    assert not gaussian.sample_gaussian(example("seaside").graph, 9).equals(before)
    assert not streams.changed(*streams.PINNED)


def test_an_example_says_so_too():
    with later_numpy("standard_normal"):
        assert "this example was made with" in Session().open("Order dependence", example="seaside").said("warning")
        assert not Session().open("Order dependence", example="example-1").said("warning")


def test_an_exercise_says_so_on_the_page_and_on_paper(capsys, tmp_path):
    with later_numpy("random"):
        assert "The exercises here are not" in exercise_pack(numbered(17))["screens"][0]["warning"]
        main(["worksheet", "17", "-o", str(tmp_path / "sheet.html")])
    assert "Warning: The exercises here are not" in capsys.readouterr().err
    assert "Warning: The exercises here are not" in (tmp_path / "sheet.html").read_text(encoding="utf-8")
    main(["worksheet", "17"])
    assert "Warning" not in "".join(capsys.readouterr())


def test_answers_are_never_marked_against_other_questions(capsys, tmp_path):
    with later_numpy("random"):
        (tmp_path / "later.json").write_text(answers_file(numbered(17)), encoding="utf-8")
        main(["mark", str(FORMATS / "answers-v1.json")])
    out, err = capsys.readouterr()
    assert "answers-v1.json,,,,,," in out and "NumPy 2.4.6 gives the original" in out
    assert "1 file could not be marked" in err
    main(["mark", str(tmp_path)])
    assert "later.json,,,,,,It answers other questions" in capsys.readouterr().out
