"""The error for bad input, and the checks that raise it."""

import math
from collections.abc import Collection
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

import numpy as np


class InputError(ValueError):
    """A bad file or setting. The message names the cause, and the file and line if any."""


class SearchWarning(UserWarning):
    """A run was interrupted, or found no feasible set."""


def check_integer(name: str, value: Any, low: int, high: int | None = None) -> int:
    """Return `value` as an int from `low` to `high`. A whole float such as 1e5 passes."""
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not whole or value < low or (high is not None and value > high):
        allowed = f"of at least {low:,}" if high is None else f"from {low:,} to {high:,}"
        raise InputError(f"{name} must be a whole number {allowed}, not {value!r}.")
    return int(value)


def check_number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    """Return `value` as a finite float from `low` to `high`."""
    real = isinstance(value, Real) and not isinstance(value, bool)
    if not (real and abs(value) < 1e308 and low <= value <= high):
        allowed = f" from {low:g}" * (low > -math.inf) + f" to {high:g}" * (high < math.inf)
        raise InputError(f"{name} must be a finite number{allowed}, not {value!r}.")
    return float(value)


def check_flag(name: str, value: Any) -> bool:
    """Return `value` as a bool. Text is refused, since "false" would count as true."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def check_choice(name: str, value: Any, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        allowed = ", ".join(map(repr, choices))
        hint = suggestion(str(value), choices)
        raise InputError(f"{name} must be one of {allowed}, not {value!r}.{hint}")
    return value


def suggestion(word: str, choices: Collection[str]) -> str:
    """Return " Did you mean …?" for the closest choice, or nothing if none is close."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f" Did you mean {by_lower_case[close[0]]!r}?" if close else ""
