"""The memetic search: anneal sets of the front, and recombine their solutions."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from edo_lib.problems import Problem
from edo_lib.rng import new_rng
from edo_lib.search.archive import Archive
from edo_lib.search.local.annealing import Candidate, anneal, cooling, walk_for
from edo_lib.search.local.colouring import far_apart_colours, recolour
from edo_lib.search.local.cut import CutWalk
from edo_lib.search.local.walk import Solution, Weights, chance
from edo_lib.search.pool import Pool
from edo_lib.search.run import Run
from edo_lib.search.settings import Settings

QUALITY_END = 0.15  # the share of generations that look for one best solution
DIVERSE_END = 0.2  # the share of the others whose parent is the most diverse set
ONE_AT_A_TIME = 0.4  # the share that anneal single solutions, and not the whole set
RECOLOURING = 0.5  # for cuts, the share of whole sets that are annealed as a colouring
RECOMBINATIONS = 3  # in each generation
STRAYS = 256  # divided by the number of features: stray solutions in each generation
GROWTH = 30  # a generation takes up to 1 / GROWTH of the effort so far
MIN_ROUNDS = 30  # walks for each solution in a run without limits, however large the graph

Steps = Iterator[Candidate | None]  # one item for each evaluation; None if it left no new set


def memetic(problem: Problem, settings: Settings, run: Run) -> np.ndarray:
    """Search until `run` stops, and return the sets (k, r, n) of the front."""
    archive = Archive(settings.population_size, settings.aggregate)
    try:
        search = Search(problem, settings, run, archive)
        if settings.evaluations is None and settings.time_limit is None:
            run.budget = max(search.walk.effort, MIN_ROUNDS * settings.r)
        for candidate in search.steps():
            if candidate is not None:
                archive.offer(candidate)
            run.spend(1, archive.points)
            if run.stopped:
                break
    except KeyboardInterrupt:
        run.stopped = "interrupt"
    sets = [[solution.bits for solution in member.solutions] for member in archive.members]
    return np.array(sets, bool).reshape(-1, settings.r, problem.n)


class Search:
    """Breeds sets from the archive without end. Its generations start short, and grow."""

    def __init__(self, problem: Problem, settings: Settings, run: Run, archive: Archive) -> None:
        self.r, self.aggregate, self.rng = settings.r, settings.aggregate, new_rng(settings.seed)
        self.n, self.run, self.archive = problem.n, run, archive
        self.walk = walk_for(problem, self.r, self.rng)
        self.pool = Pool(self.walk.features)

    def steps(self) -> Steps:
        """Find both ends of the front roughly, then run generation after generation."""
        while not self.archive.members:
            yield from self.best_solution(self.walk.start(), 5 + self.run.evaluations)
        start = self.archive.members[0].solutions
        yield from self.annealed(start, range(self.r), Weights(0.0, 1.0), cooling(self.walk, 2))
        while True:
            longest = min(10 + self.run.evaluations // (GROWTH * self.r), self.n // 2)
            yield from self.mutation(rounds=2 + self.below(longest))
            yield from self.strays()
            for _ in range(RECOMBINATIONS):
                yield self.recombination()

    def mutation(self, rounds: int) -> Steps:
        """Anneal a set of the front, with an effort of `rounds` walks for each solution."""
        members = self.archive.members
        if chance(self.rng) < QUALITY_END:
            tries = 1 + self.below(self.r)
            for _ in range(tries):
                start = members[-1].solutions[self.below(self.r)]
                start = start if chance(self.rng) < 0.5 else self.walk.start()
                yield from self.best_solution(start, rounds * self.r // tries)
            return
        k = 0 if chance(self.rng) < DIVERSE_END else self.below(len(members))
        parent, weights = members[k].solutions, self.aim(k)
        if chance(self.rng) < ONE_AT_A_TIME:
            for _ in range(self.r):
                parent = members[min(k, len(members) - 1)].solutions
                movers = [self.weak_link(parent)]
                yield from self.annealed(parent, movers, weights, cooling(self.walk, rounds))
            return
        heats = cooling(self.walk, rounds, warmth=chance(self.rng))
        if isinstance(self.walk, CutWalk) and chance(self.rng) < RECOLOURING:
            slowly = cooling(self.walk, rounds * self.r)
            parent = tuple((yield from recolour(self.walk, self.colours(parent), weights, slowly)))
            heats = cooling(self.walk, 2, warmth=0)
        yield from self.annealed(parent, range(self.r), weights, heats)

    def aim(self, k: int) -> Weights:
        """Return weights near those by which member k adds most to the hypervolume."""
        width, height = self.archive.boxes()[k]
        quality = (height + 1) / self.r * (1 - chance(self.rng))
        diversity = (abs(width) or 1.0) * (1 - chance(self.rng))
        return Weights(quality / (quality + diversity), diversity / (quality + diversity))

    def weak_link(self, solutions: Sequence[Solution]) -> int:
        """Choose the solution to replace: one of the worst if only the minimum counts."""
        worst = min(solution.objective for solution in solutions)
        choice = [
            i for i in range(self.r) if self.aggregate == "avg" or solutions[i].objective == worst
        ]
        return choice[self.below(len(choice))]

    def colours(self, parent: Sequence[Solution]) -> np.ndarray:
        """Return sides (n, r) to recolour: the parent's, or far-apart colours at random."""
        if chance(self.rng) < 0.5:
            return np.array([solution.bits for solution in parent]).T
        palette = far_apart_colours(self.r)
        return palette[[self.below(len(palette)) for _ in parent[0].bits]]

    def annealed(
        self,
        parent: Sequence[Solution],
        movers: Sequence[int],
        weights: Weights,
        heats: Iterable[float],
    ) -> Steps:
        """Anneal some solutions of a set, and put them in the pool."""
        for child in anneal(self.walk, parent, movers, weights, heats):
            yield child
        for i in movers:
            self.pool.add(child.solutions[i])

    def best_solution(self, solution: Solution, walks: int) -> Steps:
        """Anneal one solution for quality alone. Its r copies are a set without diversity."""
        no_novelty = np.zeros(self.walk.features, np.int8)
        for heat in cooling(self.walk, walks):
            solution = self.walk(solution, no_novelty, Weights(1.0, 0.0), heat)
            yield Candidate((solution,) * self.r, 0) if solution.objective > -np.inf else None
        if solution.objective > -np.inf:
            self.pool.add(solution)

    def strays(self) -> Steps:
        """On a small instance, stock the pool with solutions that no weighting favours."""
        for _ in range(STRAYS // max(self.walk.features, 16)):
            k = self.below(len(self.archive.members))
            start = self.archive.members[k].solutions[self.below(self.r)]
            whims = [self.below(9) - 4 for _ in range(self.walk.features)]
            self.pool.add(self.walk(start, np.array(whims), Weights(0.0, 1.0), 0.0))
            yield self.recombination()

    def recombination(self) -> Candidate:
        """Build from the pool the most diverse set for a quality in some gap of the front."""
        members, objectives = self.archive.members, self.pool.objectives
        levels = [objectives.min(), *self.archive.qualities, self.archive.qualities[-1]]
        gap = self.below(len(members) + 1)
        share = max(1e-6, 2 * chance(self.rng) - 1)  # often the least step up from a member
        target = levels[gap] + share * (levels[gap + 1] - levels[gap])
        parent = members[min(gap, len(members) - 1)].solutions
        child = self.pool.recombine(parent, target, self.aggregate, self.rng)
        for solution in child.solutions:
            self.pool.add(solution)
        return child

    def below(self, count: int) -> int:
        return int(chance(self.rng) * count)
