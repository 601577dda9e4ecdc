"""Thirty students in the lessons while one runs a study: `python -m benchmarks.classroom`.

It starts its own server on loopback. The sessions speak Streamlit's protocol directly, since thirty browsers on one
machine would measure the browsers. A response time runs from the click to the end of the page's script.
"""

import asyncio
import random
import tempfile
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from statistics import median, quantiles
from typing import Any

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from lwfcore.classroom.lessons import LESSONS
from tests.driving import serving

STUDENTS = 30
ROUNDS = 8
"""Each round has new sessions. The server drops a closed session after two minutes, so memory can level off by then."""
PAUSE = 3.0
"""The mean seconds between a student's clicks."""
PARTS = sum(len(lesson.steps) for lesson in LESSONS.values())


class Session:
    """One browser's connection to one page."""

    def __init__(self, connection: ClientConnection, page: str, errors: list[str]) -> None:
        self.connection, self.page, self.errors = connection, page, errors
        self.query, self.busy = "", False
        self.widgets: dict[str, str] = {}

    async def run(self, *changes: WidgetState) -> float:
        """Rerun the page, and return the milliseconds that it took."""
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string, self.busy = self.page, self.query, False
        state.widget_states.widgets.extend(changes)
        start = time.perf_counter()
        await self.connection.send(request.SerializeToString())
        while not self._take(await asyncio.wait_for(self.connection.recv(), 120)):
            pass
        return 1000 * (time.perf_counter() - start)

    async def click(self, label: str) -> float:
        """Press a button."""
        return await self.run(WidgetState(id=self.widgets[label], trigger_value=True))

    def _take(self, raw: Any) -> bool:
        message = ForwardMsg.FromString(raw)
        kind, element = message.WhichOneof("type"), message.delta.new_element
        if kind == "page_info_changed":
            self.query = message.page_info_changed.query_string
        elif kind == "auto_rerun":
            self.busy = True
        elif (which := element.WhichOneof("type")) in ("button", "selectbox"):
            self.widgets[getattr(element, which).label] = getattr(element, which).id
        elif which == "exception" or 'role="alert"' in element.html.body:
            self.errors.append(str(element))
        return kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN


@asynccontextmanager
async def visit(address: str, page: str, errors: list[str]) -> AsyncIterator[Session]:
    """A new session."""
    async with connect(f"{address.replace('http', 'ws')}/_stcore/stream", max_size=None, proxy=None) as connection:
        yield Session(connection, page, errors)


async def student(
    address: str, errors: list[str], seed: int, pause: float, together: asyncio.Barrier | None
) -> list[float]:
    """Go through every part of every lesson."""
    rng, times = random.Random(seed), []
    async with visit(address, "Lessons", errors) as session:
        for part in range(PARTS):
            await (asyncio.sleep(rng.uniform(0, 2 * pause)) if together is None else together.wait())
            times.append(await (session.click("Next") if part else session.run()))
        if "lesson=complexes&part=4" not in session.query:
            errors.append(f"A student ended at {session.query}")
    return times


async def researcher(address: str, errors: list[str], finished: list[float]) -> None:
    """Run the paper's largest study again and again, redrawing its page each second, until cancelled."""
    async with visit(address, "Study", errors) as session:
        await session.run()
        await session.run(WidgetState(id=session.widgets["Setting"], string_value="The paper's p = 300, N = 3"))
        for _ in range(100):
            start = time.perf_counter()
            await session.click("Run it: 540 runs")
            while session.busy:
                await asyncio.sleep(1)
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
    print(f"{who:52} median {median(times):5.0f} ms, 95th percentile {slow:5.0f} ms ({len(times)} clicks)")


async def measure(address: str, server: psutil.Process) -> None:
    """One user first, then the class."""
    errors: list[str] = []
    report("One user, on a server that has just started", await one_round(address, errors, 1, 0.2))
    report("One user", [each for _ in range(5) for each in await one_round(address, errors, 1, 0.2)])
    studies: list[float] = []
    study = asyncio.create_task(researcher(address, errors, studies))
    times, memory = [], []
    for _ in range(ROUNDS):
        times += await one_round(address, errors, STUDENTS, PAUSE)
        memory.append(server.memory_info().rss // 2**20)
    report(f"{STUDENTS} students at their own pace, and a study", times)
    report(
        f"{STUDENTS} students clicking at one instant, and a study",
        await one_round(address, errors, STUDENTS, 0, at_once=True),
    )
    study.cancel()
    with suppress(asyncio.CancelledError):
        await study
    print(f"The server's memory after each round, MB: {memory}")
    print(f"Studies finished meanwhile, in seconds: {[round(seconds) for seconds in studies]}")
    print(f"Errors on pages: {len(errors)}", *errors[:3], sep="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, serving(log := Path(folder) / "log") as (url, process):
        asyncio.run(measure(url, psutil.Process(process.pid)))
        print(f"Tracebacks in the server's log: {log.read_text().count('Traceback')}")
