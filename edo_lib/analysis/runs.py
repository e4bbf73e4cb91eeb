"""The table of runs that all analysis starts from: its indicators, its labels and its CSV files.

It has a row for each run, with the columns of ``runs.csv`` and the run's points under ``front``.
"""

import os

import numpy as np
import pandas as pd

from edo_lib.analysis.indicators import hypervolume, igd_plus, pooled_front
from edo_lib.errors import InputError
from edo_lib.text import spreadsheet_text

SETTING = ["problem", "instance", "complement", "max_size", "r", "aggregate"]
INDICATORS = ["hv", "igd_plus", "hv_star", "igd_plus_star", "front_size"]
COLUMNS = [*SETTING, "algorithm", "run", "seed", "evaluations", "seconds", *INDICATORS]
# Settings that have a column only in a study that gives them, and the limit on evaluations.
VARIANTS = ["format", "weighted", "biased_mutation", "repair", "budget", "time_limit"]
VARIANTS += ["population_size", "crossover_rate", "mutation_rate", "shuffle"]
IDEAL = ["ideal_quality", "ideal_diversity"]


def add_indicators(runs: pd.DataFrame) -> pd.DataFrame:
    """Return `runs` with the five indicators worked out from its fronts and ideal points.

    The starred ones compare a run with the front pooled from all runs of its experiment.

    Examples
    --------
    >>> runs = pd.DataFrame({"experiment": "a", "front": [[[1, 4]], [[2, 4]]]})
    >>> add_indicators(runs.assign(ideal_quality=4, ideal_diversity=4))[["hv", "hv_star"]]
         hv  hv_star
    0  0.25      0.5
    1  0.50      1.0
    """
    pooled = {name: pooled_front(fronts) for name, fronts in runs.groupby("experiment")["front"]}
    rows = zip(runs["front"], runs[IDEAL].to_numpy(), runs["experiment"], strict=True)
    scores = [_scores(front, ideal, pooled[name]) for front, ideal, name in rows]
    runs = runs.assign(**pd.DataFrame(scores, runs.index, INDICATORS))
    return _tidy(runs)


def read_runs(runs_csv: str | os.PathLike[str], fronts_csv: str | os.PathLike[str]) -> pd.DataFrame:
    """Read a study's ``runs.csv`` and ``fronts.csv`` into one table of runs.

    Examples
    --------
    >>> from edo_lib.files import bundled
    >>> data = bundled("notebooks") / "data"
    >>> len(read_runs(data / "beyond_runs.csv", data / "beyond_fronts.csv"))
    268
    """
    runs = _read(runs_csv, [*COLUMNS, *IDEAL, "experiment", "id"])
    points = _read(fronts_csv, ["id", "quality", "diversity"])
    values, rows = points[["quality", "diversity"]].to_numpy(float), points.groupby("id").indices
    fronts = [values[rows.get(run_id, [])] for run_id in runs["id"]]
    if [len(front) for front in fronts] != runs["front_size"].tolist():
        raise InputError(f"{fronts_csv} does not hold the fronts of the runs in {runs_csv}.")
    return _tidy(runs.assign(front=pd.Series(fronts, dtype=object)))


def front_points(runs: pd.DataFrame) -> pd.DataFrame:
    """Return a row (id, quality, diversity) for each point of each run, as in ``fronts.csv``."""
    points = pd.DataFrame(np.vstack([np.empty((0, 2)), *runs["front"]]))
    points.insert(0, "id", runs["id"].repeat(runs["front"].map(len).astype(int)).to_numpy())
    return points.set_axis(["id", "quality", "diversity"], axis="columns")


def to_csv(table: pd.DataFrame) -> str:
    """Return a table as CSV text in which no spreadsheet finds a formula.

    Examples
    --------
    >>> to_csv(pd.DataFrame({"instance": ["=1+1"], "r": [10]})).split()
    ['instance,r', "'=1+1,10"]
    """
    table = table.drop(columns=["front", "history"], errors="ignore")
    text = table.select_dtypes(exclude=["number", "bool"])
    safe = {name: column.map(spreadsheet_text) for name, column in text.items()}
    return table.assign(**safe).to_csv(index=False, lineterminator="\n")


def _scores(front: np.ndarray, ideal: np.ndarray, pooled: np.ndarray) -> list[float]:
    area, pooled_area = hypervolume(front, ideal), hypervolume(pooled, ideal)
    shortfall = igd_plus(front, ideal, pooled)
    # Where even the pooled front has no area, a run either reaches it or does not.
    share = area / pooled_area if pooled_area else float(shortfall == 0)
    return [area, igd_plus(front, ideal), share, shortfall, len(front)]


def _tidy(runs: pd.DataFrame) -> pd.DataFrame:
    """Put the fixed columns first, and keep whole numbers whole where some rows have none."""
    runs = runs.astype({name: "Int64" for name in ("max_size", "budget") if name in runs})
    return runs[list(dict.fromkeys([*(name for name in COLUMNS if name in runs), *runs]))]


def _read(path: str | os.PathLike[str], needed: list[str]) -> pd.DataFrame:
    try:
        table = pd.read_csv(
            path,
            dtype={"id": str, "instance": str},
            keep_default_na=False,  # an instance may be called NA
            na_values=[""],
        )
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {error}") from None
    if absent := [name for name in needed if name not in table]:
        raise InputError(f"{path} lacks the columns {', '.join(absent)}.")
    return table
