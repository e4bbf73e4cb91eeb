"""Local search on one solution at a time, and the annealing that is built from it."""

from edo_lib.search.local.annealing import improve

__all__ = ["improve"]
