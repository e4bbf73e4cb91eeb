"""Find a benchmark that cannot be generated: in EDO_INSTANCES, in the cache, or on the web."""

import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from edo_lib.errors import InputError
from edo_lib.files import cache_folder
from edo_lib.graphs.formats import read_graph
from edo_lib.graphs.graph import Graph

TIMEOUT = 20  # seconds without an answer


def fetch(entry: dict[str, Any]) -> Graph:
    """Return the graph of a catalogue entry that has a `file`, a `url` and checksums."""
    own, cached = os.environ.get("EDO_INSTANCES"), cache_folder() / "instances" / entry["file"]
    for name in entry["file"], entry["url"].rpartition("/")[2]:
        if own and (path := Path(own).expanduser() / name).is_file():
            return _checked(path, entry)
    with suppress(InputError, OSError):  # missing or damaged
        return _checked(cached, entry)
    _download(entry, cached)
    return _checked(cached, entry)


def _checked(path: Path, entry: dict[str, Any]) -> Graph:
    """Judge a file by its edges, not by its bytes, which a change of line ends would alter."""
    status = path.stat()
    graph = _read(path, (status.st_mtime_ns, status.st_size))
    if not graph.fingerprint.startswith(entry["fingerprint"]):
        raise InputError(
            f"{path} is not the benchmark of that name, as it has other edges or weights. "
            f"The right file is at {entry['url']}"
        )
    return graph


@lru_cache(maxsize=16)
def _read(path: Path, version: tuple[int, int]) -> Graph:
    return read_graph(path)


def _download(entry: dict[str, Any], target: Path) -> None:
    import pooch

    try:
        pooch.retrieve(
            entry["url"],
            entry["sha256"],
            fname=target.name,
            path=target.parent,
            downloader=pooch.HTTPDownloader(timeout=TIMEOUT),
        )
    except (OSError, ValueError) as error:  # the errors of requests are among these
        cause = type(error).__name__ if isinstance(error, OSError) else "its checksum is wrong"
        raise InputError(
            f"{target.name} could not be downloaded ({cause}). Get it from {entry['url']} and "
            f"save it as {target}, or put it in a folder and set EDO_INSTANCES to that."
        ) from error
