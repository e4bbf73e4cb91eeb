"""From a file to a saved set, without code: upload a graph, solve it, pick a set and save it."""

import os
import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from edo_lib.display.lessons.problems import NAMES
from edo_lib.display.lessons.tour import front_slider
from edo_lib.display.widgets import Runner
from edo_lib.errors import InputError
from edo_lib.files import bundled
from edo_lib.graphs import Graph, load_graph
from edo_lib.problems import MaxCoverage, MaxCut, VertexCover
from edo_lib.result import Result
from edo_lib.search.solve import solve


def example_file(name: str) -> Path:
    """Return the path of an example graph that comes with the library.

    Examples
    --------
    >>> load_graph(example_file("town.csv")).n
    48
    """
    return bundled("instances") / name


def workbench(graph: Graph, folder: str | os.PathLike[str] = "out") -> Runner:
    """Return the form. It solves `graph` until a file is uploaded, and saves into `folder`."""
    names = [(shown, name) for name, shown in NAMES.items()]
    problem = widgets.Dropdown(options=names, value="max_coverage", layout={"width": "15em"})
    max_size = widgets.IntText(8, layout={"width": "10em"})
    widgets.dlink((problem, "value"), (max_size, "disabled"), lambda name: name != "max_coverage")
    return Runner(
        partial(_solve, graph, Path(folder)),
        "Solve",
        upload=widgets.FileUpload(description="Upload a graph", layout={"width": "13em"}),
        problem=problem,
        max_size=max_size,
        r=widgets.IntText(4, layout={"width": "6em"}),
        aggregate=widgets.Dropdown(options=["min", "avg"], layout={"width": "11em"}),
        seconds=widgets.FloatText(2, layout={"width": "10em"}),
    )


def _solve(
    graph: Graph,
    folder: Path,
    upload: tuple[Any, ...],
    problem: str,
    max_size: int,
    seconds: float,
    **settings: Any,
) -> tuple[Any, ...]:
    if upload:
        graph = _read(upload[-1]["name"], upload[-1]["content"])
    kinds: dict[str, Callable[..., Any]] = {
        "max_cut": MaxCut,
        "max_coverage": partial(MaxCoverage, max_size=max_size),
        "vertex_cover": VertexCover,
    }
    result = solve(kinds[problem](graph), algorithm="memetic", time_limit=seconds, **settings)
    picker = front_slider(result)

    def save(name: str, progress: object) -> str:
        return _save(result, picker.controls["quality"].value, folder, name)

    saver = Runner(save, "Save", name=widgets.Text("my-set", description="file name"))
    about = f"{graph.name}: {graph.n:,} vertices, {graph.m:,} edges."
    return f"{about} Sets on the front: {len(result.front)}. Pick one, then save it.", picker, saver


def _read(name: str, content: bytes) -> Graph:
    """Load an upload under its own name, which messages and the graph then carry."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", name)[-100:].strip(". ") or "upload"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        try:
            return load_graph(Path(folder, name))
        except InputError as error:
            raise InputError(str(error).replace(folder + os.sep, "")) from None


def _save(result: Result, quality: float, folder: Path, name: str) -> str:
    if not re.fullmatch(r"\w[\w .-]{0,99}", name):
        raise InputError(f"A file name takes letters, digits, spaces and . - _, not {name!r}.")
    name = name.removesuffix(".csv")
    table, everything = folder / f"{name}.csv", folder / f"{name}.npz"
    for path in (table, everything):
        if path.exists():
            raise InputError(f"{path} exists, and is kept. Choose another name.")
    result.pick(quality).to_csv(table)
    result.save(everything)
    return f"Saved the set of quality {quality:g} as {table}, and the whole front as {everything}."
