"""Evolutionary diversity optimisation: r good solutions that differ."""

from edo_lib.errors import InputError

__version__ = "1.0.0"

__all__ = ["InputError"]
