"""Dashboards beside the shared one. Each starts when a test first asks for it, and gives its address and process."""

import psutil
import pytest

from tests import hosts
from tests.driving import require, serving


def hosted(host, tmp_path_factory):
    log = tmp_path_factory.mktemp("log") / "log"
    with host(tmp_path_factory.mktemp("host"), log) as (address, process):
        yield address, psutil.Process(process.pid)
    assert "Traceback" not in log.read_text()


@pytest.fixture(scope="session")
def own_server(browser, tmp_path_factory):
    """A server that a test may stall or measure, whose sessions last 12 seconds in place of a minute."""

    def host(_, log):
        return serving(log, STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="17", PYTHONDONTWRITEBYTECODE="1")

    yield from hosted(host, tmp_path_factory)


@pytest.fixture(scope="session")
def behind_nginx(browser, tmp_path_factory):
    require(hosts.NGINX, "nginx isn't installed")
    yield from hosted(hosts.behind_nginx, tmp_path_factory)


@pytest.fixture(scope="session")
def like_the_cloud(browser, tmp_path_factory):
    yield from hosted(hosts.like_the_cloud, tmp_path_factory)
