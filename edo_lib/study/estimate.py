"""The dry run: list a study's runs, and estimate the time of the missing ones."""

import math
import warnings
from collections import Counter
from pathlib import Path

import edo_lib
from edo_lib.errors import SearchWarning
from edo_lib.study.plan import Cell, Study, build_problem, describe, solve_arguments
from edo_lib.study.store import missing_runs

PROBE_SECONDS = 0.05


def dry_run(study: Study, folder: Path | None, workers: int) -> None:
    """Print a line for each run, and the time that the missing ones need. Write nothing."""
    missing = set(study.runs.values() if folder is None else missing_runs(study, folder))
    for run in study.runs.values():
        print("to do " if run in missing else "stored", describe(run))
    experiments = len(study.experiments())
    print(
        f"{len(study.runs):,} runs in {experiments:,} experiment{'s' * (experiments > 1)}, "
        f"{len(missing):,} to do.",
        flush=True,
    )
    if missing:
        counts = Counter(run.cell for run in missing)
        seconds = sum(count * _seconds_of_a_run(cell) for cell, count in counts.items())
        workers = min(workers, len(missing))
        print(
            f"Estimated time: {_duration(seconds / workers)} with {workers} "
            f"worker{'s' * (workers > 1)}, and a few seconds for each notebook. "
            "Runs that reach the ideal point stop sooner."
        )


def _seconds_of_a_run(cell: Cell) -> float:
    """Time the start of a run, and scale that up to its budget."""
    budget, limit = (cell.settings[key] or math.inf for key in ("evaluations", "time_limit"))
    if budget == math.inf:
        return limit
    arguments = solve_arguments(cell.settings | {"time_limit": PROBE_SECONDS})
    problem = build_problem(cell.graph, cell.settings)
    with warnings.catch_warnings(action="ignore", category=SearchWarning):
        probe = edo_lib.solve(problem, **arguments, seed=0, progress=False)
    if probe.stopped == "interrupt":
        raise KeyboardInterrupt
    scale = budget / max(probe.evaluations, 1) if probe.stopped == "time_limit" else 1
    return min(probe.seconds * scale, limit)


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.1f} {unit}"
    return f"{seconds:.1f} seconds"
