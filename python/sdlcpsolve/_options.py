"""Keyword arguments, as the binary's flags."""

from __future__ import annotations

import os
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Union

Option = Union[bool, int, float, str, Decimal, "os.PathLike[str]", None]

_SWITCHES = ("fixed_precision", "no_presolve")
_VALUED = (
    "tol", "digits", "method", "order", "theta_star", "gamma", "zeta", "mu0", "max_iter", "time_limit",
    "threads", "max_memory", "duplicates", "start", "checkpoint", "checkpoint_interval", "plot",
)

# Rounding to doubles could spoil a tolerance below this.
_FINEST_IN_DOUBLES = Decimal("1e-13")


def flags(options: Mapping[str, Option]) -> list[str]:
    """Return the flags. An option of None keeps its default, and the binary judges the values."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name not in _SWITCHES + _VALUED:
            raise TypeError(f"there is no option {name}; there are {', '.join(sorted(_SWITCHES + _VALUED))}")
        if name in _SWITCHES:
            words += [flag] if value else []
        elif value is not None:
            words.append(f"{flag}={os.fspath(value) if isinstance(value, os.PathLike) else value}")
    return words


def wants_digits(options: Mapping[str, Option]) -> bool:
    """Tell whether the tolerance is beyond doubles."""
    digits = options.get("digits")
    try:
        return Decimal(str(options.get("tol")) if digits is None else f"1e-{digits}") < _FINEST_IN_DOUBLES
    except InvalidOperation:
        return False
