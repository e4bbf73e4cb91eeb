import warnings

import pooch
import pytest

from edo_lib.graphs import GraphWarning, load_graph


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """Fail any test that would download from another machine."""
    retrieve = pooch.retrieve

    def guarded(url, *args, **options):
        assert url.startswith("http://127.0.0.1:")
        return retrieve(url, *args, **options)

    monkeypatch.setattr(pooch, "retrieve", guarded)
    monkeypatch.setenv("no_proxy", "127.0.0.1")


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
