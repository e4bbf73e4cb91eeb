import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def instances():
    """The folder of real benchmark graphs, which this project may not hold itself."""
    folder = os.environ.get("EDO_INSTANCES")
    if not folder or not Path(folder).is_dir():
        pytest.skip("EDO_INSTANCES does not name a folder of benchmark graphs")
    return Path(folder)
