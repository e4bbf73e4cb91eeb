"""The three algorithms at equal time, with r = 10. docs/memetic.md has the method."""

import argparse
import time
from statistics import median

from stand_ins import bhoslib_graph

import edo_lib as edo

R = 10
CASES = {
    "cut": lambda: edo.MaxCut("G1"),
    "coverage30": lambda: edo.MaxCoverage(bhoslib_graph("frb30-15-1"), 10),
    "coverage40": lambda: edo.MaxCoverage(bhoslib_graph("frb40-19-1"), 10),
    "cover": lambda: edo.VertexCover(bhoslib_graph("frb30-15-1")),
}
ALGORITHMS = ["memetic", "nsga2", "spea2"]


def measure(case: str, seeds: int, **settings: object) -> tuple[float, list[float], float]:
    """Return the median hypervolume, each run's best quality, and the median processor time."""
    problem, volumes, qualities, seconds = CASES[case](), [], [], []
    for seed in range(1, seeds + 1):
        started = time.process_time()
        front = edo.solve(problem, R, seed=seed, progress=False, **settings).front
        seconds.append(time.process_time() - started)
        volumes.append(edo.hypervolume(front, problem.ideal(R)))
        qualities.append(front[:, 0].max(initial=0))
    return median(volumes), qualities, median(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=20, help="0 for each default budget")
    parser.add_argument("--algorithms", nargs="+", choices=ALGORITHMS, default=ALGORITHMS)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    options = parser.parse_args()
    print("| instance | algorithm | aggregate | median HV | best quality | runs at it | CPU s |")
    print("|---|---|---|---|---|---|---|")
    for case in options.cases:
        problem = CASES[case]()
        for algorithm in options.algorithms:
            for aggregate in ("min", "avg"):
                settings = {"algorithm": algorithm, "aggregate": aggregate}
                measure(case, 1, time_limit=0.5, **settings)  # compile
                volume, qualities, seconds = measure(
                    case, options.seeds, time_limit=options.seconds or None, **settings
                )
                print(
                    f"| {problem.name}, {problem.graph.name} | {algorithm} | {aggregate} "
                    f"| {volume:.4f} | {max(qualities):g} of {problem.ideal(R)[0]:g} "
                    f"| {qualities.count(max(qualities))} of {options.seeds} | {seconds:.1f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
