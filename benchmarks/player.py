"""A step of the player at 30 variables, beside a trip to the server: `python -m benchmarks.player`."""

import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from lwfcore import random_chain_graph
from lwfcore.io.scenarios import to_link
from lwfcore.scenario import Scenario
from tests.driving import CHROMIUM, QUIET, Tab, serving

# Each key is pressed at the start of a frame, and the clock stops at the first task after that frame is painted.
STEP_THROUGH = """async (keys) => {
    const times = [];
    for (const key of keys) {
        times.push(await new Promise((resolve) => requestAnimationFrame(() => {
            const [start, channel] = [performance.now(), new MessageChannel()];
            document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
            channel.port1.onmessage = () => resolve(performance.now() - start);
            channel.port2.postMessage(null);
        })));
    }
    return times;
}"""


def trip_to_the_server(tab: Tab) -> float:
    """Median milliseconds to switch between two runs that the server has already computed."""
    times = []
    for label in ["Play order 2", "Play order 1"] * 5:
        before = tab.page.locator(".sentence").element_handle()
        start = time.perf_counter()
        tab.text(label).dispatch_event("click")
        tab.page.wait_for_function("old => !old.isConnected", arg=before)
        times.append(1000 * (time.perf_counter() - start))
        tab.settle()
    return float(median(times[2:]))


def main() -> None:
    """Play a whole run forwards, and its last 300 steps backwards."""
    link = to_link(Scenario.of(random_chain_graph(30, 3, seed=1), algorithm="spc"))
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder) / "log") as (address, _), sync_playwright() as p:
        browser = p.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        tab = Tab(browser.new_context()).open(f"{address}/Step_through?s={link}")
        steps, sent = int(tab.page.locator(".counter").inner_text().split()[-1]), len(tab.sent)
        times = tab.page.evaluate(STEP_THROUGH, ["ArrowRight"] * (steps - 1) + ["ArrowLeft"] * 300)
        print(f"{len(times)} steps, ending at: {tab.page.locator('.counter').inner_text()}")
        slow = quantiles(times, n=20)[-1]
        print(f"A step, with layout and paint: median {median(times):.1f} ms, 95th percentile {slow:.1f} ms")
        print(f"Messages and requests to the server meanwhile: {tab.sent[sent:]}; errors: {tab.problems}")
        trip = trip_to_the_server(tab)
        print(f"Fetching another run from the server: median {trip:.0f} ms, or {trip / median(times):.0f} steps")


if __name__ == "__main__":
    main()
