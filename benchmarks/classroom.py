"""A class of thirty on one server, while others do heavy work: `python -m benchmarks.classroom`.

It starts its own server on loopback. A response time runs from the click to the end of the page's script.
"""

import asyncio
import random
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median, quantiles

import psutil
from streamlit.proto.WidgetStates_pb2 import WidgetState

from benchmarks.protocol import Session, visit
from lwfcore import random_chain_graph, sample_gaussian
from lwfcore.classroom.examples import EXAMPLES
from tests.driving import serving

STUDENTS, UPLOADS, ABANDONED = 30, 10, 5
ROUNDS = 5
"""Each round has new sessions, and lasts longer than the server keeps a closed one, so memory can level off."""
PAUSE = 3.0
"""The mean seconds between a student's clicks."""
MOST_MS = 300
MOST_GROWTH = 1.1
"""Memory has levelled off if the last round ends with at most this many times that of the middle one."""
CLICKS = 25
TITLES = [title for key, title in EXAMPLES.items() if key != "high-dimensional"]


async def student(
    address: str, errors: list[str], seed: int, pause: float, together: asyncio.Barrier | None
) -> list[float]:
    """Load the course, whose clicks never reach the server, and then open one example after another in the player."""
    rng, times = random.Random(seed), []
    await (asyncio.sleep(rng.uniform(0, 2 * pause)) if together is None else together.wait())
    async with visit(address, "Lessons", errors) as session:
        times.append(await session.run())
    async with visit(address, "Step_through", errors) as session:
        for click in range(CLICKS - 1):
            await (asyncio.sleep(rng.uniform(0, 2 * pause)) if together is None else together.wait())
            title = TITLES[click % len(TITLES)]
            times.append(await (session.click(f"**{title}**") if click else session.run()))
            if title not in session.text:
                errors.append(f"A student didn't get {title}")
    return times


async def choose_largest_study(session: Session) -> None:
    """On the Study page."""
    await session.run()
    await session.run(WidgetState(id=session.widgets["Setting"], string_value="The paper's p = 300, N = 3"))


async def analyst(address: str, errors: list[str], table: bytes) -> float:
    """Upload a table, and wait for block search's graph and its checks. Returns the seconds that it took."""
    async with visit(address, "Your_data", errors) as session:
        await session.run()
        milliseconds = await session.upload("Upload a table", "mine.csv", table)
        while session.redraw:
            await asyncio.sleep(pause := session.redraw)
            milliseconds += 1000 * pause + await session.run()
        if not all(words in session.text for words in ("mine.csv", "Block search", "50 variables", "every check")):
            errors.append("An upload gave no graph")
    return milliseconds / 1000


async def quitter(address: str, errors: list[str], study: bool) -> None:
    """Start the largest study, or a census of 100 variables, and close the tab."""
    async with visit(address, "Study" if study else "Order_dependence", errors) as session:
        if study:
            await choose_largest_study(session)
            await session.click("Run it")
        else:
            session.query = "example=high-dimensional&view=census"
            await session.run()


async def researcher(address: str, errors: list[str], finished: list[float]) -> None:
    """Run the paper's largest study again and again, redrawing its page as a browser would, until cancelled."""
    async with visit(address, "Study", errors) as session:
        await choose_largest_study(session)
        for _ in range(100):
            start = time.perf_counter()
            await session.click("Run it")
            while session.redraw:
                await asyncio.sleep(session.redraw)
                await session.run()
            finished.append(time.perf_counter() - start)


async def one_round(
    address: str, errors: list[str], students: int, pause: float, *, at_once: bool = False
) -> list[float]:
    """Every student's response times."""
    together = asyncio.Barrier(students) if at_once else None
    visits = (student(address, errors, seed, pause, together) for seed in range(students))
    return [each for times in await asyncio.gather(*visits) for each in times]


def report(who: str, times: list[float]) -> None:
    """Print one line of figures."""
    slow = quantiles(times, n=20)[-1]
    print(f"{who:52} median {median(times):5.0f} ms, 95th percentile {slow:5.0f} ms ({len(times)} clicks)", flush=True)


async def measure(address: str, server: psutil.Process) -> bool:
    """One user first, then the class. Returns whether the class was served in time, with no error or leak."""
    errors: list[str] = []
    report("One user, on a server that has just started", await one_round(address, errors, 1, 0.2))
    report("One user", [each for _ in range(3) for each in await one_round(address, errors, 1, 0.2)])
    studies: list[float] = []
    study = asyncio.create_task(researcher(address, errors, studies))
    times, waits, memory = list[float](), list[float](), []
    for turn in range(ROUNDS):
        seeds = range(turn * UPLOADS, (turn + 1) * UPLOADS)
        tables = [
            sample_gaussian(random_chain_graph(50, 3, seed=seed), 2000, seed=seed).to_csv(index=False) for seed in seeds
        ]
        clicks, uploads, _ = await asyncio.gather(
            one_round(address, errors, STUDENTS, PAUSE),
            asyncio.gather(*(analyst(address, errors, table.encode()) for table in tables)),
            asyncio.gather(*(quitter(address, errors, study=n % 2 == 0) for n in range(ABANDONED))),
        )
        times, waits = times + clicks, waits + uploads
        memory.append(server.memory_info().rss // 2**20)
        report(f"  round {turn + 1}, ending at {memory[-1]} MB", clicks)
    report(f"{STUDENTS} at their own pace, beside the heavy work", times)
    report(f"{STUDENTS} at one instant, beside the study", await one_round(address, errors, STUDENTS, 0, at_once=True))
    study.cancel()
    with suppress(asyncio.CancelledError):
        await study
    print(f"From an upload to its checked graph: median {median(waits):.0f} s, longest {max(waits):.0f} s")
    print(f"Studies finished meanwhile, in seconds: {[round(seconds) for seconds in studies]}")
    print(f"Errors on pages: {len(errors)}", *errors[:3], sep="\n")
    return not errors and quantiles(times, n=20)[-1] < MOST_MS and memory[-1] <= MOST_GROWTH * memory[ROUNDS // 2]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, serving(log := Path(folder) / "log") as (url, process):
        passed = asyncio.run(measure(url, psutil.Process(process.pid)))
        print(f"Tracebacks in the server's log: {(tracebacks := log.read_text().count('Traceback'))}")
    sys.exit(not passed or tracebacks > 0)
