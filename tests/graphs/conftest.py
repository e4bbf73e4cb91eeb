import warnings

import pytest

from edo_lib.graphs import GraphWarning, load_graph


@pytest.fixture
def read(tmp_path):
    """Load text or bytes from a file whose name gives no hint, and keep warnings quiet."""

    def read(content, **options):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", GraphWarning)
            return load_graph(path, **options)

    return read
