"""NSGA-II in pymoo and in DEAP, set up as favourably as their interfaces allow.

Both take `objective`, which maps boolean sets (k, r, n) to points (k, 2) to maximise, and return
the points of their last population.
"""

import random
from collections.abc import Callable
from typing import Any

import numpy as np
from deap import base, tools
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.optimize import minimize

SIZE, CROSSOVER_RATE = 20, 0.8
Objective = Callable[[np.ndarray], np.ndarray]


def run_pymoo(objective: Objective, n: int, r: int, evaluations: int, seed: int) -> np.ndarray:
    """Stock operators, no duplicate removal, and one call of the objective for a generation."""

    class Sets(Problem):
        def _evaluate(self, bits: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = -objective(bits.astype(bool, copy=False).reshape(-1, r, n))

    algorithm = NSGA2(
        pop_size=SIZE,
        sampling=BinaryRandomSampling(),
        crossover=UniformCrossover(prob=CROSSOVER_RATE),
        mutation=BitflipMutation(prob_var=0.5 / n),
        eliminate_duplicates=False,
    )
    problem = Sets(n_var=r * n, n_obj=2, xl=0, xu=1, vtype=bool)
    return -minimize(problem, algorithm, ("n_eval", evaluations), seed=seed).pop.get("F")


class Fitness(base.Fitness):
    weights = (1.0, 1.0)


class Member:
    def __init__(self, bits: np.ndarray, point: list[float]) -> None:
        self.bits, self.fitness = bits, Fitness(point)


def run_deap(objective: Objective, n: int, r: int, evaluations: int, seed: int) -> np.ndarray:
    """DEAP's selection, with the paper's operators in numpy on a whole generation at once."""
    random.seed(seed)
    rng = np.random.default_rng(seed)

    def coins(count: int) -> np.ndarray:
        raw = np.frombuffer(rng.bytes(count * r * n // 8 + 1), np.uint8)
        return np.unpackbits(raw, count=count * r * n).view(bool).reshape(count, r, n)

    def members(sets: np.ndarray) -> list[Member]:
        return list(map(Member, sets, objective(sets).tolist()))

    population = tools.selNSGA2(members(coins(SIZE)), SIZE)
    for _ in range(evaluations // SIZE - 1):
        sets = np.array([parent.bits for parent in tools.selTournamentDCD(population, SIZE)])
        for mother, father, mask in zip(sets[::2], sets[1::2], coins(SIZE // 2), strict=True):
            if rng.random() < CROSSOVER_RATE:
                father[:] = father[rng.permutation(r)]
                swap = (mother ^ father) & mask
                mother ^= swap
                father ^= swap
        flips = rng.integers(sets.size, size=rng.binomial(sets.size, 0.5 / n))
        sets.ravel()[flips] ^= True
        population = tools.selNSGA2(population + members(sets), SIZE)
    return np.array([member.fitness.values for member in population])
