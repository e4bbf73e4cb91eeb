"""SPEA2's mating and survival, as jMetal 5.11 runs them."""

import math

import numpy as np

from edo_lib.compiled import inline, kernel
from edo_lib.search.ordering import beats, dominates, draw_two, sort_falling


class Spea2:
    """Keeps the non-dominated, thinned out where they are dense or topped up by strength."""

    both_children = False

    def __init__(self, size: int) -> None:
        self.size = size
        self._parents = np.zeros((size, 2), np.int64)
        self._survives = np.zeros(2 * size, bool)

    def choose_parents(self, points: np.ndarray, rng: np.ndarray) -> np.ndarray:
        """Return pairs of members, by tournaments on dominance alone."""
        _tournaments(self.size, points, self._parents, rng)
        return self._parents

    def survivors(self, points: np.ndarray) -> np.ndarray:
        """Mark the `size` best of `points`: the members, then their offspring."""
        _survive(points, self.size, self._survives)
        return self._survives[: len(points)]


@kernel
def _tournaments(size: int, points: np.ndarray, parents: np.ndarray, rng: np.ndarray) -> None:
    for pair in range(len(parents)):
        for side in range(2):
            a, b = draw_two(size, rng)
            parents[pair, side] = b if dominates(points, b, a) else a


@kernel
def _survive(points: np.ndarray, size: int, survives: np.ndarray) -> None:
    count = len(points)
    order, columns = np.empty(count, np.int64), np.empty((4, count))
    quality, diversity, raw, merit = columns[0], columns[1], columns[2], columns[3]
    for s in range(count):
        quality[s], diversity[s] = points[s, 0], points[s, 1]

    # By falling quality, a point is dominated exactly if the front's latest member dominates it.
    sort_falling(order, quality, diversity)
    front, kept = np.empty(count, np.int64), 0
    for place in range(count):
        s = order[place]
        survives[s] = kept == 0 or not dominates(points, front[kept - 1], s)
        front[kept] = s
        kept += survives[s]

    if kept >= size:
        for left in range(kept, size, -1):
            place = _most_crowded(points, front[:left])
            survives[front[place]] = False
            for k in range(place, left - 1):
                front[k] = front[k + 1]
    else:
        _fitness(quality, diversity, raw, merit)
        sort_falling(order, merit, merit)
        for place in range(size):
            survives[order[place]] = True


@inline
def _squared_distance(points: np.ndarray, a: int, b: int) -> float:
    across, up = points[a, 0] - points[b, 0], points[a, 1] - points[b, 1]
    return across * across + up * up


@inline
def _fitness(x: np.ndarray, y: np.ndarray, raw: np.ndarray, merit: np.ndarray) -> None:
    """Fill `merit` with minus SPEA2's fitness: the dominators' strengths, plus the density."""
    count, nearest = len(x), merit
    for b in range(count):
        raw[b], nearest[b] = 0.0, np.inf
    for a in range(count):
        xa, ya, strength = x[a], y[a], 0
        for b in range(count):
            strength += beats(xa, ya, x[b], y[b])
        for b in range(count):
            raw[b] += strength if beats(xa, ya, x[b], y[b]) else 0
            distance = (xa - x[b]) ** 2 + (ya - y[b]) ** 2
            nearest[b] = distance if (a != b) & (distance < nearest[b]) else nearest[b]
    for b in range(count):
        merit[b] = -(raw[b] + 1.0 / (math.sqrt(nearest[b]) + 2.0))


@inline
def _most_crowded(points: np.ndarray, front: np.ndarray) -> int:
    """Return the place in a sorted front of the member with the smallest list of distances.

    Equal points have equal lists and stand oldest first, so only the first of them can be it.
    """
    worst = 0
    for place in range(1, len(front)):
        repeat = points[front[place], 0] == points[front[place - 1], 0]
        if not repeat and _more_crowded(points, front, place, worst):
            worst = place
    return worst


@inline
def _more_crowded(points: np.ndarray, front: np.ndarray, a: int, b: int) -> bool:
    """Compare two members' sorted distances, only as far as they agree; then their age."""
    reach_a, reach_b = (a - 1, a + 1), (b - 1, b + 1)
    for _ in range(len(front) - 1):
        from_a, reach_a = _next_nearest(points, front, a, reach_a)
        from_b, reach_b = _next_nearest(points, front, b, reach_b)
        if from_a != from_b:
            return from_a < from_b
    return front[a] < front[b]


@inline
def _next_nearest(
    points: np.ndarray, front: np.ndarray, place: int, reach: tuple[int, int]
) -> tuple[float, tuple[int, int]]:
    """Distances grow along a front, so the next nearest is the next to the left or the right."""
    left, right = reach
    to_left = _squared_distance(points, front[place], front[left]) if left >= 0 else np.inf
    to_right = np.inf
    if right < len(front):
        to_right = _squared_distance(points, front[place], front[right])
    if to_left <= to_right:
        return to_left, (left - 1, right)
    return to_right, (left, right + 1)
