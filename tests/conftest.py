import os
from pathlib import Path

import pooch
import pytest


@pytest.fixture(scope="session")
def instances():
    """The folder of real benchmark graphs, which this project may not hold itself."""
    folder = os.environ.get("EDO_INSTANCES")
    if not folder or not Path(folder).is_dir():
        pytest.skip("EDO_INSTANCES does not name a folder of benchmark graphs")
    return Path(folder)


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """Fail any test that would download from another machine."""
    retrieve = pooch.retrieve

    def guarded(url, *args, **options):
        assert url.startswith("http://127.0.0.1:")
        return retrieve(url, *args, **options)

    monkeypatch.setattr(pooch, "retrieve", guarded)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
