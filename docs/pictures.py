"""Write the tutorial's table and take its pictures: `python -m docs.pictures`, in a clone with the test extra."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright

from tests.driving import CHROMIUM, QUIET, Tab, serving

DOCS = Path(__file__).parent
ROWS = 400


def students() -> pd.DataFrame:
    """Made-up students. Stress and sleep go together in each of two terms, and the second term bears on the mark."""
    rng = np.random.default_rng(1)
    age, is_female = rng.integers(18, 31, ROWS), rng.random(ROWS) < 0.5

    def term(on_stress: np.ndarray, on_sleep: np.ndarray) -> np.ndarray:
        spread = np.linalg.inv([[1, 0.45], [0.45, 1]])
        return spread @ [on_stress, on_sleep] + rng.multivariate_normal([0, 0], spread, ROWS).T

    first = term(0.8 * is_female, -0.1 * (age - 24))
    second = term(0.5 * first[0], 0.5 * first[1])
    columns = {"age": age, "sex": np.where(is_female, "female", "male")}
    for suffix, (stress, sleep) in {"t1": first, "t2": second}.items():
        columns |= {f"stress_{suffix}": (20 + 3 * stress).round(1), f"sleep_{suffix}": (7.2 + 0.5 * sleep).round(1)}
    return pd.DataFrame(columns | {"mark": (62 + 3 * second[1] + rng.normal(0, 7, ROWS)).round().astype(int)})


def take_pictures(tab: Tab, address: str, scratch: Path) -> None:
    """Go along the tutorial's path."""

    def shoot(name: str) -> None:
        tab.page.mouse.move(0, 0)
        tab.settle().page.screenshot(path=DOCS / "pictures" / f"{name}.png")

    tab.open(f"{address}/Your_data").upload("table-file", DOCS / "students.csv")
    tab.click("2 Time order", "Use this order")
    tab.page.get_by_role("button", name="All these come later").click()
    shoot("time-order")
    tab.click("Read the graph")
    tab.choose("Outcome", "mark")
    shoot("outcome")
    tab.click("Take the report")
    tab.download(tab.text("Download the report")).save_as(report := scratch / "report.html")
    tab.page.set_viewport_size({"width": 760, "height": 900})
    tab.page.goto(report.as_uri())
    tab.page.screenshot(path=DOCS / "pictures" / "report.png")


if __name__ == "__main__":
    students().to_csv(DOCS / "students.csv", index=False, lineterminator="\n")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        with serving(Path(folder) / "log") as (url, _):
            take_pictures(Tab(browser.new_context()), url, Path(folder))
