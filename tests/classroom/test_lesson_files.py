"""A lecturer's own lesson files: what they give, and what each mistake is told."""

import pytest

from lwfcore.classroom.course.lesson_files import read_folder, read_lesson
from lwfcore.classroom.course.markup import marked_up
from lwfcore.classroom.course.pack import lesson_screens
from lwfcore.classroom.examples import example
from lwfcore.errors import FormatError
from lwfcore.io.scenarios import to_json
from tests.packs import graph_of, panels_of
from tests.paths import DATA, ROOT

SAMPLE = (DATA / "formats" / "lesson-v1.toml").read_text(encoding="utf-8")
EDGES = 'edges = "rain -> grass, sprinkler -> grass, grass -> shoes"'
CENSUS = f'view = "census"\n{EDGES}'


def built(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "mine.toml").write_bytes(text.encode(encoding))
    return lesson_screens(read_lesson(path))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_sample_file_opens_whole_however_it_was_saved(tmp_path, encoding):
    first, second = built(tmp_path, SAMPLE.replace("\n", "\r\n"), encoding)
    assert first["task"]["marks"] == [0, 0, 1, 0]
    assert [block["item"] for block in first["words"]] == [False, True, True]
    assert first["words"][2]["runs"] == [("2*3*4 <b>stays</b> as it is.", "", "")]
    assert panels_of(second["stage"], 0)[0]["title"] == "24 of 24 orderings"


def test_the_example_in_the_docs_builds(tmp_path):
    docs = (ROOT / "docs" / "lesson-files.md").read_text(encoding="utf-8")
    assert all(any(screen["task"]["marks"]) for screen in built(tmp_path, docs.split("```toml\n")[1].split("```")[0]))


def test_a_scenario_file_is_found_beside_the_lesson(tmp_path):
    (tmp_path / "saved.json").write_text(to_json(example("appendix-a")), encoding="utf-8")
    screen = built(tmp_path, SAMPLE.replace(CENSUS, 'view = "graph"\nscenario = "saved.json"'))[1]
    assert graph_of(panels_of(screen["stage"], 0)[0]) == example("appendix-a").graph


def test_files_are_taken_in_the_order_of_their_numbers(tmp_path):
    for name in ("10-last", "2-first"):
        (tmp_path / f"{name}.toml").write_text(SAMPLE.replace("garden", name), encoding="utf-8")
    assert [lesson.key for lesson in read_folder(tmp_path)] == ["2-first", "10-last"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format_version = 1", "", "mine.toml: Its 'format_version' is missing"),
        ("format_version = 1", "format_version = 2\nnews = 1", "newer release"),
        ('"garden"', '"My garden"', "mine.toml: Its 'key' goes in links"),
        ('"The garden"', "The garden", "mine.toml: It isn't valid TOML: .* line 3"),
        ('title = "Two causes"', 'titel = "Two causes"', "part 1: There is no field 'titel'; did you mean 'title'"),
        ('title = "Two causes"', 'title = "a"\nid = "2"', "part 2: Its 'id', 2, is that of an earlier part"),
        ('hint = "Count the pictures."', "", "mine.toml, part 2: Its 'hint' is missing"),
        ('["One", "Several"]', "[1, 2]", "part 2: Its 'options' must be a list of texts"),
        ('["One", "Several"]', '["One", "One"]', "part 2: Its 'options' must be two or more"),
        ('answer = "One"', 'answer = "one"', "part 2: Its 'answer' must be one of its 'options'"),
        ('"census"', '"pie"', "part 2: The 'view' must be one of graph, "),
        ('"connects"', '"keeps"', "part 1: Its 'goal' needs the view steps or compare"),
        ('["grass"]', '["grass", "shoes"]', "part 1: Its 'goal' is out of reach: none of its 4 states"),
        ('"connects"', '"separates"', "part 1: Its 'goal' is met as it opens"),
        ('["grass"]', '["lawn"]', "part 1: Its 'avoid' names lawn, but its graph has rain, "),
        ('"rain", "sprinkler"]', '"rain", "rain"]', "part 1: Its 'ends' names a node twice"),
        ('ends = ["rain", "sprinkler"]', "", "part 1: Its 'ends' is missing"),
        (CENSUS, 'view = "census"', "part 2: This view needs just one of the fields 'example', "),
        (CENSUS, 'view = "census"\nedges = "a -> b - c -> a"', "part 2: 'edges': .*cycle"),
        (CENSUS, 'view = "census"\nscenario = "lost.json"', "part 2: 'scenario': It can't be read"),
        (CENSUS, 'view = "graph"\nexample = "high-dimensional"', "part 2: 'example': Its graph has 100 nodes"),
        (CENSUS, f'{CENSUS}\ncontrols = ["order"]', "part 2: Its 'controls' has order, but this view offers algorithm"),
        (CENSUS, f"{CENSUS}\nsettings = {{ alpha = 7 }}", "part 2: 'settings': .*alpha"),
        (CENSUS, f"{CENSUS}\nsettings = {{ rows = 7 }}", "part 2: 'settings': There is no field 'rows'"),
        (CENSUS, f"{CENSUS}\npositions = {{ rain = [0, 0] }}", "part 2: 'positions': It needs an \\[x, y\\] for grass"),
        (CENSUS, f'view = "steps"\n{EDGES}\nphases = ["level-9"]', "part 2: Its 'phases' and 'shows' leave no step"),
        (CENSUS, f'view = "test"\n{EDGES}\ntests = ["rain ⊥ shoes"]', 'part 2: .*settings = { source = "gaussian" }'),
        (CENSUS, f'{CENSUS}\nsource = "gaussian"', "part 2: There is no field 'source'; write settings = "),
        (CENSUS, f'{CENSUS}\ngiven = ["rain"]', "part 2: Its 'given' means nothing to the view census"),
        (CENSUS, 'view = "census"\nedges = "self-esteem -> mood"', "part 2: 'edges': self-esteem could be a name"),
        ("Count the pictures.", r"Look at \theta.", "part 2: Its 'hint' has a backslash"),
        ("Count the pictures.", r"$X \perp Y$", "valid TOML: .*a backslash needs single quotes"),
        (CENSUS, 'view = "census"\nedges = "a - b - c - d - e - f - g"', "part 2: .* make 5,040 states"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_mistake_is_named_with_its_file_and_field(tmp_path, old, new, message):
    assert old in SAMPLE
    with pytest.raises(FormatError, match=message):
        built(tmp_path, SAMPLE.replace(old, new))


def test_too_many_states_are_counted_and_not_listed(tmp_path):
    large = 'view = "steps"\ncontrols = ["order"]\nedges = "a - b - c - d - e - f - g - h - i - j - k - l"'
    (path := tmp_path / "mine.toml").write_text(SAMPLE.replace(CENSUS, large), encoding="utf-8")
    with pytest.raises(FormatError, match="make 479,001,600 states, and a part can have 2,500"):
        read_lesson(path)


@pytest.mark.parametrize(
    ("text", "runs"),
    [
        ("**x *y* z**", [("x ", "b"), ("y", "bi"), (" z", "b")]),
        (r"a * b, \*c\* and 2**3", [("a * b, *c* and 2**3", "")]),
        ("[a](javascript:b) <img src=x> &amp;", [("[a](javascript:b) <img src=x> &amp;", "")]),
    ],
)
def test_only_bold_and_italics_are_read(text, runs):
    assert [run[:2] for run in marked_up(text)[0]["runs"]] == runs
