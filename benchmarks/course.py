"""The exported course on a slow device: `python -m benchmarks.course`.

It builds the whole course, and times it from a disk in headless Chromium with the processor slowed fourfold.
"""

import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from tests.driving import CHROMIUM, QUIET

SLOWER, PASSES = 4, 3
MOST_MEGABYTES, MOST_BUILD_SECONDS, MOST_OPENING_MS, MOST_CLICK_MS = 5, 60, 1000, 100
PAINTED = "new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))"
OPENING = f"""window.opened = (async () => {{
    while (!document.querySelector(".node")) await {PAINTED};
    return performance.now();
}})()"""
CLICKS = f"""async () => {{
    const times = [];
    const timed = async (act) => {{
        await new Promise((resolve) => setTimeout(resolve, 300));
        const start = performance.now();
        act();
        await {PAINTED};
        times.push([performance.now() - start, document.querySelector(".screen h2").textContent]);
    }};
    const click = (element) => element?.dispatchEvent(new MouseEvent("click", {{ bubbles: true }}));
    const targets = [".stepper .primary", ".switcher [aria-pressed=false]", "[data-picks=node] .node[data-mark=plain]",
        "[data-picks=edge] .edge .stroke", ".answers button", ".next"];
    while (document.querySelector(".stage")) {{
        const slider = document.querySelector("input[type=range]");
        if (slider) await timed(() => (slider.stepUp(), slider.dispatchEvent(new Event("input"))));
        for (const target of targets) {{
            if (document.querySelector(target)) await timed(() => click(document.querySelector(target)));
        }}
    }}
    return times;
}}"""
"""Uses each kind of control on each screen, and times it up to the frame that shows the answer."""


def opened(browser: Browser, address: str, slower: int) -> Page:
    """A phone's page that has cached nothing."""
    page = browser.new_context(viewport={"width": 390, "height": 844}, offline=True).new_page()
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": slower})
    page.add_init_script(OPENING)
    page.goto(address)
    return page


def measure(browser: Browser, address: str, slower: int) -> tuple[float, float]:
    """The slowest opening, and the slowest click, in milliseconds. A click's time is the median of its passes."""
    openings, passes = [], []
    for _ in range(PASSES):
        clicks = []
        for query in ("", "?exercise=17"):
            page = opened(browser, address + query, slower)
            openings.append(page.evaluate("opened"))
            clicks += page.evaluate(CLICKS)
            page.context.close()
        passes.append(clicks)
    usual = [(median(ms for ms, _ in same), same[0][1]) for same in zip(*passes, strict=True)]
    slowest, where = max(usual)
    every = [ms for clicks in passes for ms, _ in clicks]
    print(f"Slowed {slower} times: opening, median {median(openings):.0f} ms and slowest {max(openings):.0f} ms")
    print(f"  {len(usual)} clicks, median {median(every):.0f} ms and slowest {slowest:.0f} ms ({where})")
    missed = sum(ms >= MOST_CLICK_MS for ms in every)
    print(f"  Of all {len(every)} timings, {missed} reached {MOST_CLICK_MS} ms; the worst took {max(every):.0f} ms")
    return max(openings), slowest


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder, start = Path(name), time.perf_counter()
        subprocess.run([sys.executable, "-m", "lwfcore", "course", "-o", folder / "course.zip"], check=True)
        seconds = time.perf_counter() - start
        with zipfile.ZipFile(folder / "course.zip") as archive:
            archive.extractall(folder)
            megabytes = sum(entry.file_size for entry in archive.infolist()) / 1e6
        packed = (folder / "course.zip").stat().st_size / 1e6
        print(f"Built in {seconds:.0f} s: {megabytes:.1f} MB, or {packed:.2f} MB as a zip file")
        chromium = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        usual, slowed = (measure(chromium, (folder / "index.html").as_uri(), slower) for slower in (1, SLOWER))
    print(f"Slowed / usual: opening {slowed[0] / usual[0]:.1f}, click {slowed[1] / usual[1]:.1f}")
    is_small = megabytes < MOST_MEGABYTES and seconds < MOST_BUILD_SECONDS
    sys.exit(not (is_small and slowed[0] < MOST_OPENING_MS and slowed[1] < MOST_CLICK_MS))
