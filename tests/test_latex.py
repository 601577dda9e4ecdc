"""The LaTeX exports, compiled by pdfLaTeX and read back from the PDF."""

import re
import shutil
import subprocess
import unicodedata
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

from lwfcore import Graph, learn
from lwfcore.classroom.examples import example
from lwfcore.drawing.layout import layout
from lwfcore.drawing.marks import MARKS
from lwfcore.drawing.picture import draw
from lwfcore.drawing.stills import step_figure
from lwfcore.drawing.tikz import to_tikz
from lwfcore.io.exports import export
from lwfcore.io.traces import TraceTable, full_table, paper_table, write_table
from lwfcore.latex import latex_group, latex_text, latex_width
from lwfcore.learning import ALGORITHMS
from lwfcore.player import film
from lwfcore.simulation import sample_gaussian
from tests.driving import require
from tests.odd_graphs import ODD_GRAPH, ODD_NAMES

EXAMPLE = example("example-1")
RUNS = [learn(EXAMPLE.test(), algorithm="opc", order=order) for order in EXAMPLE.orders]
LONG_NAMES = ["węgiel", "systolic_blood_pressure_at_baseline", "WWWWWWWWWWWWWWWW", "降水量 $5 & 10%"]
TIKZ = r"\documentclass{article}\usepackage{tikz}"


@pytest.fixture(scope="module")
def installed():
    programs = all(map(shutil.which, ["pdflatex", "pdftotext", "kpsewhich"]))
    files = ["tikz.sty", "beamer.cls", "t1lmr.fd"]
    found = programs and subprocess.run(["kpsewhich", *files], capture_output=True).returncode == 0
    require(found, "Install pdfLaTeX, TikZ, beamer, lmodern and pdftotext")


@pytest.fixture
def typeset(installed, tmp_path):
    """Compile the parts, and give each page's text. An error, a box that overflows or a lost sign fails the test."""

    def run(*parts, preamble=r"\documentclass{article}", reading="-raw"):
        source = "\n\n".join([preamble + r"\pagestyle{empty}\begin{document}", *parts, r"\end{document}"])
        (tmp_path / "a.tex").write_text(source, encoding="utf-8")
        subprocess.run(["pdflatex", "-interaction=batchmode", "-halt-on-error", "a"], cwd=tmp_path, capture_output=True)
        log = (tmp_path / "a.log").read_text(encoding="latin-1")
        assert re.findall(r"^(?:!|Overfull|Missing character|.*Float too large).*", log, re.MULTILINE) == []
        text = subprocess.check_output(["pdftotext", reading, "a.pdf", "-"], cwd=tmp_path, encoding="utf-8")
        return unicodedata.normalize("NFKC", text).removesuffix("\f").split("\f")

    return run


def squeezed(*texts):
    """Without spaces, and without underscores, which LaTeX draws as rules."""
    return re.sub(r"[\s_]", "", "".join(map(str, texts)))


def test_the_whole_trace_of_example_1_shows_every_row_under_a_heading(typeset):
    pages = typeset(write_table(full_table(RUNS[0]), "tex", RUNS[0]))
    heading, rows = "Phase Level u v w ad(u) S Decision", list(full_table(RUNS[0]).rows)
    assert len(rows) == 165 and len(pages) > 1
    assert all(squeezed(page).startswith(squeezed(heading)) for page in pages)
    shown = squeezed(*pages).replace(squeezed(heading), "")
    assert shown == squeezed(*(cell for row in rows for cell in row), "OPC, with the ordering d, e, a, c, b.")


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("options", ["10pt", "12pt", "twocolumn"])
def test_tables_1_and_2_go_in_a_float(typeset, options):
    tables = [write_table(paper_table(run, 3), "tex") for run in RUNS]
    floats = (rf"\begin{{table}}\centering {table}\caption{{A run}}\end{{table}}" for table in tables)
    shown = squeezed(*typeset(*floats, preamble=rf"\documentclass[{options}]{{article}}"))
    assert all(table.isascii() for table in tables)
    assert all(squeezed(*(cell for row in paper_table(run, 3).rows for cell in row)) in shown for run in RUNS)


@pytest.mark.slow
def test_the_trace_of_every_learner_fits_with_long_and_odd_names(typeset):
    a, b, c, d = LONG_NAMES
    data = sample_gaussian(Graph(arrows=[(a, c), (b, c), (c, d)]), 300)
    runs = [learn(data, algorithm=algorithm) for algorithm in ALGORITHMS]
    shown = squeezed(*typeset(*(write_table(full_table(run), "tex", run) for run in runs)))
    cells = [cell for run in runs for row in full_table(run).rows for cell in row]
    for name in (a, b, c):
        assert shown.count(squeezed(name)) == sum(str(cell).count(name) for cell in cells) + len(runs)
    assert all(f"{cell:.3g}" in shown for cell in cells if isinstance(cell, float))


def test_a_row_that_is_taller_than_a_page_goes_on_to_the_next(typeset):
    names = [f"variable{number}x" for number in range(600)]
    pages = typeset(write_table(TraceTable(("u", "ad(u)"), [("a", ", ".join(names)), ("b", "W" * 500)]), "tex"))
    assert len(pages) > 1
    assert re.findall(r"variable\d+x", squeezed(*pages)) == names
    assert squeezed(*pages).count("W") == 500


@pytest.mark.slow
def test_names_print_as_themselves(typeset):
    names = ["węgiel", "Ąžuolas", "þórður", "Anđelić", "ďábel", "größe", "ψυχη", "x≥5%", "#$&{}", r"\input{x}", "a--b"]
    shown = typeset(export("tikz", Graph(names)).decode(), preamble=TIKZ)
    assert [name for name in names if name not in unicodedata.normalize("NFC", squeezed(*shown))] == []


def test_letters_have_a_glyph_and_are_no_wider_than_tables_reckon(typeset):
    blocks = [(0x21, 0x7F), (0xC0, 0x180), (0x218, 0x21C), (0x388, 0x3CF), (0x410, 0x450), (0x1EA0, 0x1EFA)]
    signs = [sign for block in blocks for sign in map(chr, range(*block)) if sign.isprintable()]
    assert "".join(sign for sign in signs if "lwfcode" in latex_text(sign)) == "ĦĸŦŧ"
    boxes = [rf"\hbox to {latex_width(sign):.2f}em{{{latex_text(sign)}\hfil}}" for sign in [*signs, *"雨😀…½‰→⫫"]]
    assert len(typeset(latex_group("", [r"\hfuzz=0.5pt", *boxes]))) > 1


def test_what_pdflatex_cannot_print_is_shown_by_its_number_with_advice(typeset):
    source = export("tikz", Graph(["雨"])).decode()
    assert squeezed(*typeset(source, preamble=TIKZ)) == "96E8"
    assert re.search("^%.*XeLaTeX or LuaLaTeX", source, re.MULTILINE)
    assert "XeLaTeX" not in export("tikz", Graph(["węgiel"])).decode()


@pytest.mark.slow
def test_a_saved_step_keeps_its_labels_apart_in_a_wide_font_and_fits_a_slide(typeset):
    names = ["węgielkamienny", "systolicbloodpressure", "illiillilliliillil", "WWWWWWWWWWWW"]
    run = film(learn(sample_gaussian(Graph(names), 50), algorithm="opc"))
    figure = step_figure(run, 2, {name: (100 * place, 0) for place, name in enumerate(names)}, "tex")
    slide = rf"\begin{{frame}}\ttfamily\Large {figure}\end{{frame}}"
    (page,) = typeset(slide, preamble=r"\documentclass{beamer}\usepackage{tikz}", reading="-bbox")
    words = ElementTree.fromstring(page).iterfind(".//{*}word")
    spans = {word.text: (float(word.get("xMin")), float(word.get("xMax"))) for word in words}
    assert all(spans[left][1] < spans[right][0] for left, right in combinations(names, 2))


@pytest.mark.slow
def test_odd_names_every_mark_and_a_large_graph_fit_a_column(typeset):
    pairs = list(dict.fromkeys([*sorted(ODD_GRAPH.pairs), *combinations(sorted(ODD_NAMES), 2)]))
    odd = draw(ODD_GRAPH, layout(ODD_GRAPH), dict(zip(pairs, MARKS, strict=False)), labels={pairs[0]: "$x_1%"})
    names = [f"v{number}x" for number in range(20)]
    chain = Graph(arrows=pairwise(names))
    large = draw(chain, {name: (1500 * (place % 4), 600 * place) for place, name in enumerate(names)})
    preamble = r"\documentclass[twocolumn]{article}\usepackage{tikz}"
    shown = squeezed(*typeset(to_tikz(odd), to_tikz(large), preamble=preamble))
    assert all(squeezed(text) in shown for text in (*names, "$x1%", "{{ 7*7 }}", *(m.label for m in MARKS.values())))
    assert not any("lwfcode" in latex_text(mark.badge) for mark in MARKS.values())
