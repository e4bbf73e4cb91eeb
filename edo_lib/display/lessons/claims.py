"""Lesson 7: the study of what the paper claims without a table, or did not try."""

import pandas as pd

from edo_lib.analysis.significance import signed_rank
from edo_lib.display.style import NAMES

SETTING = ["problem", "graph", "r", "aggregate"]
# The setting that makes each variant of NSGA-II.
VARIANTS = {
    "no repair": ("repair", False),
    "standard mutation": ("biased_mutation", False),
    "no shuffle": ("shuffle", False),
    "no crossover": ("crossover_rate", 0),
}


def against_nsga2(runs: pd.DataFrame, *variants: str) -> pd.DataFrame:
    """Return the median HV and seconds of some `variants`, beside those of the paper's NSGA-II.

    A variant is "SPEA2", "memetic" or a key of `VARIANTS`. The table has the settings that ran
    all of them, and ``p`` is that of the signed-rank test of HV against NSGA-II.
    """
    names = runs["algorithm"].map(NAMES)
    for name, (column, value) in VARIANTS.items():
        names = names.mask(runs[column] == value, name)
    graphs = runs["instance"].mask(runs["complement"], runs["instance"] + ", complement")
    runs = runs.assign(search=names, graph=graphs).drop_duplicates([*SETTING, "search", "run"])
    rows = {}
    for setting, own in runs.groupby(SETTING):
        samples = {name: group.set_index("run") for name, group in own.groupby("search")}
        if samples.keys() >= {"NSGA-II", *variants}:
            for name in ("NSGA-II", *variants):
                rows[*setting, name] = _row(samples[name], samples["NSGA-II"])
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis([*SETTING, "search"])


def _row(own: pd.DataFrame, baseline: pd.DataFrame) -> dict[str, object]:
    test = signed_rank(*own["hv"].align(baseline["hv"], join="inner"))
    return {
        "feasible runs": f"{(own['front_size'] > 0).sum()} of {len(own)}",
        "HV": round(own["hv"].median(), 3),
        "p": "" if own is baseline else f"{test.p:.3f}" if test.differing else "identical",
        "seconds": round(own["seconds"].median(), 2),
    }
