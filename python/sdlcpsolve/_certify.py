"""Bounds on the optimum that are proven."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Union

from numpy.typing import ArrayLike

from ._binary import Error, run
from ._exact import parse_fraction
from ._options import Option, flags
from ._problem import Cones, Layout, Matrix, write_problem
from ._solve import scratch

File = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True)
class Bounds:
    """What is proven. The bounds are rounded outwards, and one that is not proven is None, with a reason."""

    status: str
    lower_bound: Decimal | None
    upper_bound: Decimal | None
    # The optimal value, if it was found exactly.
    optimum: Fraction | None
    lower_reason: str | None
    upper_reason: str | None
    seconds: float


def certify(A: Matrix, b: ArrayLike, c: ArrayLike, K: Cones, *, proof: File | None = None, exact: bool = False, **options: Option) -> Bounds:
    """Prove bounds on the optimum of the problem that `solve` takes, and write the proof to a file if one is named.

    Ints, Fractions and Decimals are exact, and a float stands for the shortest decimal that rounds to it.
    The options are the flags of `sdlcpsolve certify`.
    """
    with scratch() as folder:
        problem = write_problem(folder, A, b, c, Layout.of(K))
        return certify_file(problem, proof=proof, exact=exact, **options)


def certify_file(path: File, *, proof: File | None = None, exact: bool = False, **options: Option) -> Bounds:
    """Do the same for the problem in a file."""
    output = [] if proof is None else [f"--output={Path(proof).absolute()}"]
    return _bounds(["certify", *flags(options), *output, f"--exact={exact}"], [path])


def check_proof(problem: File | tuple[Matrix, ArrayLike, ArrayLike, Cones], proof: File, **options: Option) -> Bounds:
    """Verify a proof about a file, or about (A, b, c, K). One that does not hold raises Error."""
    with scratch() as folder:
        if isinstance(problem, tuple):
            A, b, c, K = problem
            problem = write_problem(folder, A, b, c, Layout.of(K))
        return _bounds(["check", *flags(options)], [problem, proof])


def _bounds(command: Sequence[str], files: Sequence[File]) -> Bounds:
    report = json.loads(run([*command, "--format=json", "--", *(os.fspath(file) for file in files)]), parse_float=Decimal, parse_int=Decimal)
    if "lower_bound" not in report:
        raise Error(f"{os.fspath(files[-1])} is a solution, and not a proof")
    return Bounds(
        report["status"], report["lower_bound"], report["upper_bound"], report["optimum"] and parse_fraction(report["optimum"]),
        report["lower_reason"], report["upper_reason"], float(report["seconds"]))
