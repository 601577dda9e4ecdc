"""The lab at 100 variables, as a user waits for it: `python -m benchmarks.lab`. Run it on an idle machine."""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from tests.driving import CHROMIUM, QUIET, Tab, serving

MOST_PICK_MS, MOST_CENSUS_SECONDS = 300, 3

# From the click to the first frame in which the panels mark that difference.
PICK = """async (row) => {
    const [u, , v] = row.querySelector(".text").textContent.split(/\\s/);
    const grid = [...document.querySelectorAll(".st-key-grid *")].find((element) => element.shadowRoot).shadowRoot;
    const marked = () => [...grid.querySelectorAll(".edge[data-mark=differs]")].some(({ dataset }) => dataset.name === `${u} – ${v}`);
    const start = performance.now();
    row.click();
    do await new Promise(requestAnimationFrame); while (!marked());
    return performance.now() - start;
}"""  # noqa: E501


def main() -> int:
    """Each difference is picked for the first time, and the census is the server's first."""
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder) / "log") as (address, _), sync_playwright() as p:
        tab = Tab(p.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_context())
        tab.open(f"{address}/Order_dependence?example=high-dimensional")
        rows = tab.page.locator(".st-key-differences button").all()
        picks = [tab.settle() and row.evaluate(PICK) for row in rows[1:]]
        again = [tab.settle() and row.evaluate(PICK) for row in rows]
        tab.click("View: Side by side")
        start = time.perf_counter()
        tab.text("Census").click()
        tab.page.locator(".heat li").first.wait_for()
        first = time.perf_counter() - start
        tab.text("A sample of 100").wait_for()
        whole = time.perf_counter() - start
    print(f"From picking a difference to its picture, {len(picks)} of them: median {median(picks):.0f} ms, ", end="")
    print(
        f"slowest {max(picks):.0f} ms, or {median(picks) / median(again):.1f} times a pick that is already worked out"
    )
    print(f"From opening the census to its heat map: {first:.1f} s; with all 100 orderings: {whole:.1f} s")
    return int(max(picks) > MOST_PICK_MS or whole > MOST_CENSUS_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
