"""Comparing, sorting and drawing members, for both survival schemes."""

import numpy as np

from edo_lib.compiled import inline, kernel
from edo_lib.rng import random_below


@inline
def dominates(points: np.ndarray, a: int, b: int) -> bool:
    """Is a at least as good as b in both objectives, and better in one?"""
    no_worse = (points[a, 0] >= points[b, 0]) & (points[a, 1] >= points[b, 1])
    return no_worse & ((points[a, 0] > points[b, 0]) | (points[a, 1] > points[b, 1]))


@inline
def draw_two(size: int, rng: np.ndarray) -> tuple[int, int]:
    """Draw two different members for a tournament."""
    first, second = random_below(rng, size), random_below(rng, size - 1)
    return first, second + (second >= first)


@kernel
def sort_falling(order: np.ndarray, first: np.ndarray, second: np.ndarray) -> None:
    """Sort the indices `order` by falling `first`, then falling `second`, then rising index.

    This is Shell's sort. numpy's sorts take far longer to compile than to run at our sizes.
    """
    gap = 1
    while gap < len(order) // 9:
        gap = 3 * gap + 1
    while gap:
        for start in range(gap, len(order)):
            item, place = order[start], start
            while place >= gap:
                other = order[place - gap]
                tie = (second[item] > second[other]) | (second[item] == second[other]) & (
                    item < other
                )
                if not (first[item] > first[other]) | (first[item] == first[other]) & tie:
                    break
                order[place] = other
                place -= gap
            order[place] = item
        gap //= 3
