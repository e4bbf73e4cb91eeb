"""The problems: each scores sets of solutions, and may bring its own mutation or repair."""

from edo_lib.problems.base import Problem
from edo_lib.problems.custom import CustomProblem
from edo_lib.problems.max_coverage import MaxCoverage
from edo_lib.problems.max_cut import MaxCut
from edo_lib.problems.vertex_cover import VertexCover

__all__ = ["CustomProblem", "MaxCoverage", "MaxCut", "Problem", "VertexCover"]
