"""The BHOSLIB graphs where EDO_INSTANCES has them, else generated ones of their family and size."""

import os
from pathlib import Path

import edo_lib as edo

STAND_INS = {"frb30-15-1": "modelrb-k30-d15-seed1", "frb40-19-1": "modelrb-k40-d19-seed1"}


def bhoslib_graph(name: str) -> edo.Graph:
    folder = os.environ.get("EDO_INSTANCES")
    at_hand = folder and Path(folder, f"{name}.mis").is_file()
    return edo.load_graph(name if at_hand else STAND_INS[name])
