"""Start-up, memory and growth, each in a new process. Linux and macOS only."""

import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
import warnings

import edo_lib as edo

PROBLEMS = {
    "max cut": edo.MaxCut,
    "coverage": lambda graph: edo.MaxCoverage(graph, graph.n // 20),
    "vertex cover": edo.VertexCover,
}
SMALL_RUN = "import edo_lib as edo; edo.solve(edo.MaxCut('G1'), seed=1, evaluations=1000)"


def start_up() -> None:
    with tempfile.TemporaryDirectory() as cache:
        for title in ("first run, which compiles", "later run"):
            started = time.perf_counter()
            environment = os.environ | {"EDO_CACHE": cache, "NUMBA_CACHE_DIR": "", "EDO_QUIET": "1"}
            subprocess.run([sys.executable, "-c", SMALL_RUN], env=environment, check=True)
            print(f"{title}: {time.perf_counter() - started:.1f} s")


def measure(name: str, n: int) -> tuple[float, float, float]:
    """Return milliseconds for an evaluation, peak megabytes, and seconds to obey an interrupt."""
    warnings.simplefilter("ignore", edo.SearchWarning)
    problem = PROBLEMS[name](edo.load_graph(f"random-n{n}-m{5 * n}-seed1"))
    result = edo.solve(problem, seed=1, evaluations=200, progress=False)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # Another process sends the signal: a thread here would have to wait for the running kernel.
    sender = f"import os, time; time.sleep(1); print(time.time()); os.kill({os.getpid()}, 2)"
    with subprocess.Popen([sys.executable, "-c", sender], stdout=subprocess.PIPE) as process:
        edo.solve(problem, seed=1, progress=False)
        delay = time.time() - float(process.communicate()[0])
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    return 1e3 * result.seconds / result.evaluations, megabytes, delay


def growth() -> None:
    print("\nr=10 on sparse graphs with 5 edges for each vertex")
    print(f"{'':14}{'ms at 10,000':>14}{'at 100,000':>12}{'growth':>8}{'peak MB':>9}  interrupt")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name in PROBLEMS:
            small = pool.apply(measure, (name, 10_000))[0]
            large, peak, delay = pool.apply(measure, (name, 100_000))
            ratio = large / small
            print(f"{name:14}{small:14.3f}{large:12.2f}{ratio:7.1f}x{peak:9.0f}{delay:9.2f} s")


def populations() -> None:
    print("\nMicroseconds for an evaluation at population sizes 20, 100 and 1,000 (G1, r=10, avg)")
    problem = edo.MaxCut("G1")
    for algorithm in ("nsga2", "spea2"):
        settings = {"algorithm": algorithm, "aggregate": "avg", "evaluations": 100_000, "seed": 1}
        results = [edo.solve(problem, population_size=size, **settings) for size in (20, 100, 1000)]
        print(algorithm, *(f"{1e6 * run.seconds / run.evaluations:7.1f}" for run in results))


if __name__ == "__main__":
    start_up()
    growth()
    populations()
