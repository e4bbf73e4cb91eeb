"""Batch studies: a grid of experiments from a TOML file, stored run by run."""

from edo_lib.study.batch import StudyError, run_study
from edo_lib.study.store import load_run, load_runs

__all__ = ["StudyError", "load_run", "load_runs", "run_study"]
