"""Tables of runs with chosen fronts, for testing the analysis without a search."""

import numpy as np
import pandas as pd

from edo_lib.analysis.runs import add_indicators


def made_up_runs(instance="g", **fronts_by_algorithm):
    setting = {"problem": "max_cut", "instance": instance, "complement": False, "max_size": None}
    setting |= {"r": 4, "aggregate": "min", "evaluations": 100, "seconds": 0.5, "seed": 2**48 - 1}
    setting |= {"ideal_quality": 100.0, "ideal_diversity": 100.0, "experiment": f"on {instance}"}
    rows = [
        setting
        | {"algorithm": algorithm, "run": run, "id": f"{algorithm}{run}{len(instance)}"}
        | {"front": np.array(front, float).reshape(-1, 2)}
        for algorithm, fronts in fronts_by_algorithm.items()
        for run, front in enumerate(fronts)
    ]
    return add_indicators(pd.DataFrame(rows))


def clear_win(runs=10, instance="g"):
    return made_up_runs(
        instance,
        nsga2=[[[50, 50]]] * runs,
        spea2=[[[60 + run, 70]] for run in range(runs)],
    )
