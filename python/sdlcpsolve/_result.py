"""What a solve returns, and the reading of the binary's files into it."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from operator import attrgetter
from pathlib import Path
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

# Of float64, complex128, or objects: Decimal and ComplexDecimal.
Array = NDArray[Any]
Real = Union[float, Decimal]

_VECTORS, _BLOCKS = "xyzsw", "XYZS"


@dataclass(frozen=True)
class ComplexDecimal:
    """A complex number with all its digits."""

    real: Decimal
    imag: Decimal

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))


def real_part(array: Array) -> Array:
    """Return `array.real`, which NumPy gets wrong for objects."""
    if array.dtype == object:
        return np.asarray(np.frompyfunc(attrgetter("real"), 1, 1)(array))
    return array.real


def _nothing() -> Array:
    return np.zeros(0)


@dataclass(frozen=True)
class Result:
    """A verdict, and the point or certificate that goes with it.

    Small letters are vectors, and capitals are lists of blocks. Those that the kind of problem does not have are empty.
    """

    status: str
    # An infeasible problem has no objectives and no errors.
    primal_objective: Real | None
    dual_objective: Real | None
    dimacs: list[Real] | None = field(repr=False)
    likely: str | None = field(repr=False)
    hint: str | None
    iterations: int
    seconds: float
    # Every key of `sdlcpsolve solve --format json`.
    report: Mapping[str, Any] = field(repr=False)
    x: Array = field(default_factory=_nothing, repr=False)
    y: Array = field(default_factory=_nothing, repr=False)
    z: Array = field(default_factory=_nothing, repr=False)
    s: Array = field(default_factory=_nothing, repr=False)
    w: Array = field(default_factory=_nothing, repr=False)
    X: list[Array] = field(default_factory=list, repr=False)
    Y: list[Array] = field(default_factory=list, repr=False)
    Z: list[Array] = field(default_factory=list, repr=False)
    S: list[Array] = field(default_factory=list, repr=False)


def read_result(report_path: Path, answer_path: Path, exact: bool) -> Result:
    """Read the report, and an answer that is JSON if exact, and otherwise NumPy's."""
    real = Decimal if exact else float
    report = json.loads(report_path.read_bytes(), parse_float=real)
    primal, dual = (None if report[key] is None else real(report[key]) for key in ("primal_objective", "dual_objective"))
    return Result(
        status=report["status"], primal_objective=primal, dual_objective=dual,
        dimacs=report["dimacs"] and [real(error) for error in report["dimacs"]], likely=report["likely"], hint=report["hint"],
        iterations=report["iterations"], seconds=float(report["seconds"]), report=report,
        **(_read_json(answer_path) if exact else _read_npz(answer_path)),
    )


def _read_npz(path: Path) -> dict[str, Any]:
    with np.load(path) as answer:
        names = set(answer.files)
        parts: dict[str, Any] = {name: answer[name] for name in _VECTORS if name in names}
        for name in _BLOCKS:
            count = sum(key.startswith(name + "_") for key in names)
            parts[name] = [answer[f"{name}_{index + 1}"] for index in range(count)]
    return parts


def _read_json(path: Path) -> dict[str, Any]:
    answer = json.loads(path.read_bytes(), parse_float=Decimal, parse_int=Decimal)
    parts: dict[str, Any] = {name: _decimals(answer[name]) for name in _VECTORS if name in answer}
    return parts | {name: [_decimals(block) for block in answer.get(name, ())] for name in _BLOCKS}


def _decimals(given: list[Any] | dict[str, list[Any]]) -> Array:
    if isinstance(given, list):
        return np.array(given, dtype=object)
    return np.asarray(np.frompyfunc(ComplexDecimal, 2, 1)(_decimals(given["real"]), _decimals(given["imag"])))
