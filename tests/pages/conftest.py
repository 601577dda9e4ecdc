import pytest

from tests.sessions import Session


@pytest.fixture
def session():
    return Session()
