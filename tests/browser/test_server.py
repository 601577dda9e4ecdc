"""The server as a class treats it: left alone, and sent private tables."""

import http.client
import re
import sys
from contextlib import suppress
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

from tests.driving import until

MB = 2**20


def workers(server):
    """Its low-priority processes."""
    found = []
    for child in server.children():
        with suppress(psutil.NoSuchProcess):
            found += [child] * (child.nice() > server.nice() and child.status() != psutil.STATUS_ZOMBIE)
    return found


@pytest.mark.slow
def test_a_closed_tab_s_study_stops_and_the_next_visitor_s_runs(visit, own_server):
    address, server = own_server
    tab = visit(f"{address}/Study")
    tab.choose("Setting", "The paper's p = 300, N = 3")
    tab.click("With block search (ours)")  # which makes it take over a minute
    tab.text(re.compile("^Run it")).click()
    expect(tab.text(re.compile(r"^\d+ of [\d,]+ runs"))).to_be_visible()
    assert workers(server)
    for worker in workers(server):
        worker.nice(19)  # they only have to be there, and other tests can use the cores
    tab.page.close()
    assert until(lambda: not workers(server), 30)

    second = visit(f"{address}/Study")
    second.click("Change it")
    second.fill("Repetitions", 3)
    second.page.keyboard.press("Escape")
    second.text("Run it: 36 runs").click()
    expect(second.page.locator(".line").first).to_contain_text("Finished:")


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_an_upload_never_reaches_a_disk_and_leaves_memory_when_replaced_or_after_its_tab(visit, own_server, tmp_path):
    address, server = own_server
    rows = pd.DataFrame(np.random.default_rng(0).normal(size=(1000, 3)), columns=list("abc"))
    rows.assign(remark=[f"{n} " + "x" * 50_000 for n in range(1000)]).to_csv(path := tmp_path / "big.csv", index=False)
    tab = visit(f"{address}/Your_data")
    size, before = path.stat().st_size, server.memory_info().rss

    def copies():
        return round((server.memory_info().rss - before) / size)

    server.rlimit(psutil.RLIMIT_FSIZE, (MB // 8, psutil.RLIM_INFINITY))  # writing more to any file now fails
    for number in range(4):
        tab.upload("table-file", path := path.rename(tmp_path / f"big{number}.csv"))
        expect(tab.page.locator(".line").first).to_contain_text(re.compile(rf"big{number}\.csv.*n = 1,000"))
    server.rlimit(psutil.RLIMIT_FSIZE, (psutil.RLIM_INFINITY, psutil.RLIM_INFINITY))
    assert until(lambda: copies() <= 4, 40), "a session keeps its last two, each as a file and as a table"
    assert copies() >= 2, "or this measure would not see an upload that stayed"
    tab.page.close()
    assert until(lambda: copies() <= 0, 40)


@pytest.mark.parametrize(("host", "status"), [("localhost", 101), ("127.0.0.1", 101), ("rebound.example", 403)])
def test_on_localhost_a_session_opens_under_no_other_name(own_server, host, status):
    connection = http.client.HTTPConnection(urlsplit(own_server[0]).netloc, timeout=30)
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    connection.request("GET", "/_stcore/stream", headers=upgrade | {"Host": host, "Sec-WebSocket-Key": "A" * 22 + "=="})
    assert connection.getresponse().status == status
    connection.close()
