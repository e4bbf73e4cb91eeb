"""The command ``edo``."""

import argparse
import hashlib
import io
import json
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

import edo_lib
from edo_lib.errors import InputError
from edo_lib.files import atomic_write, bundled


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0, or 1 for a failure, 2 for bad input and 130 for Ctrl-C."""
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for names that a console lacks
    resume = " Finished runs are kept, and the same command does the rest."
    resume *= options.command == "batch" and not options.dry_run
    try:
        if options.command == "batch":
            return _batch(options)
        if options.command == "lab":
            return _lab(options, others)
    except InputError as error:
        return _fail(str(error), 2)
    except BrokenPipeError:  # the reader has seen enough, as in `edo batch --dry-run | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        return _fail(f"{error}.{resume}", 1)
    except KeyboardInterrupt:
        return _fail(f"Interrupted.{resume}", 130)
    parser.print_help()
    return 0


def _parser() -> argparse.ArgumentParser:
    about = "Evolutionary diversity optimisation: a Jupyter course, and batch studies."
    parser = argparse.ArgumentParser(prog="edo", description=about)
    parser.add_argument("--version", action="version", version=f"edo {edo_lib.__version__}")
    commands = parser.add_subparsers(dest="command", title="commands")

    about = "copy the course into a folder, never over a changed file, and open JupyterLab"
    rest = "Other options, such as --no-browser or --port=8890, go to JupyterLab."
    add = commands.add_parser("lab", help=about, description=about, epilog=rest).add_argument
    add("folder", nargs="?", default="edo-course", metavar="DIR", help="default: %(default)s")
    add("--copy-only", action="store_true", help="do not start JupyterLab")

    about = "run a study, or what is missing of it, and write its tables and report"
    add = commands.add_parser("batch", help=about, description=about).add_argument
    add("study", metavar="STUDY.toml", help="the study file")
    add("--out", metavar="DIR", help="the folder for the results")
    add("--workers", type=int, metavar="N", help="local processes (default: one for each core)")
    add("--scheduler", metavar="tcp://HOST:PORT", help="do the runs on this Dask cluster")
    add("--dry-run", action="store_true", help="check, list the runs and estimate the time")
    add("--holm", action="store_true", help="apply Holm's correction to the tests")
    add("--no-notebooks", action="store_true", help="write only the runs and the tables")
    return parser


def _batch(options: argparse.Namespace) -> int:
    from edo_lib.study import StudyError, run_study
    from edo_lib.study.estimate import dry_run
    from edo_lib.study.reader import read_study
    from edo_lib.study.workers import worker_count

    warnings.formatwarning = lambda message, *_, **__: f"edo: {message}\n"
    folder = Path(options.out).expanduser() if options.out else None
    if options.dry_run:
        dry_run(read_study(options.study), folder, worker_count(options.workers))
        return 0
    if folder is None:
        raise InputError("Name a folder for the results with --out DIR.")
    try:
        runs = run_study(
            options.study,
            folder,
            workers=options.workers,
            scheduler=options.scheduler,
            holm=options.holm,
            notebooks=not options.no_notebooks,
        )
    except StudyError as error:
        return _fail(str(error), 1)
    print(f"{len(runs):,} runs are stored in {folder.absolute()}")
    if empty := (runs["front_size"] == 0).sum():
        print(f"{empty:,} of them found no feasible set.")
    print("Table of runs:", folder / "runs.csv")
    if not options.no_notebooks:
        names = runs["experiment"].unique()
        only = f"{names[0]}.ipynb" if len(names) == 1 else ""
        print("Notebooks:    ", folder / "experiments" / only)
        print("Report:       ", folder / "report.html")
    return 0


def _lab(options: argparse.Namespace, for_jupyter: list[str]) -> int:
    folder = Path(options.folder).expanduser().resolve()
    if folder != bundled("notebooks"):
        for name in _copy_course(folder):
            print(f"Kept your changed {name}")
    print(f"The course is in {folder}", flush=True)
    if not options.copy_only:
        from jupyterlab.labapp import LabApp

        os.chdir(folder)
        start = "--LabApp.default_url=/lab/tree/00_start_here.ipynb"
        LabApp.launch_instance([f"--ServerApp.root_dir={folder}", start, *for_jupyter])
    return 0


def _copy_course(folder: Path) -> list[str]:
    """Copy what is missing, and renew what is as we left it. Return the files that were changed."""
    if folder.is_file():
        raise InputError(f"The course needs a folder, but {folder} is a file.")
    course, record = bundled("notebooks"), folder / ".edo-copied.json"
    try:
        copied = dict(json.loads(record.read_bytes()))
    except (OSError, ValueError, TypeError):
        copied = {}
    changed = []
    for source in sorted(course.rglob("*")):
        name = source.relative_to(course).as_posix()
        if source.is_dir() or "/." in f"/{name}" or name.startswith("out/"):
            continue
        target, ours = folder / name, _checksum(source)
        theirs = _checksum(target) if target.exists() else None
        if theirs not in (None, ours, copied.get(name)):
            changed.append(name)
            continue
        if theirs != ours:
            with atomic_write(target) as file:
                file.write(source.read_bytes())
        copied[name] = ours
    with atomic_write(record) as file:
        file.write(json.dumps(copied, indent=1).encode())
    return changed


def _checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _fail(message: str, status: int) -> int:
    print(f"edo: {message}", file=sys.stderr)
    return status
