"""The two ways to solve."""

from __future__ import annotations

import dataclasses
import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from numpy.typing import ArrayLike

from ._binary import run, show
from ._options import Option, flags, wants_digits
from ._problem import Cones, Layout, Matrix, write_problem
from ._result import Result, read_result

Progress = Callable[[Mapping[str, str]], None]


def solve(A: Matrix, b: ArrayLike, c: ArrayLike, K: Cones, *, verbose: bool = False, progress: Progress | None = None, **options: Option) -> Result:
    """Solve a conic problem in SeDuMi's form, and its dual:

        minimise c·x   with A·x = b and x in K
        maximise b·y   with z = c − Aᵀ·y in the dual of K

    K lists the parts of x, which come in this order:

        "f"  the number of free entries         "r"  the lengths of rotated cones
        "l"  the number of nonnegative ones     "s"  the orders of semidefinite matrices
        "q"  the lengths of second-order cones  "h"  the orders of Hermitian ones

    A matrix of order n takes n² entries, by columns. The result has x, y and z, and their matrices in X and Z.
    The options are the flags of `sdlcpsolve solve`, as in `digits=30` or `time_limit=60`.
    Below a tolerance of 1e-13 the result holds Decimals.
    `verbose` prints a table. In its place, `progress` is called with each iteration's row of the CSV output.
    """
    layout = Layout.of(K)
    with scratch() as folder:
        problem = write_problem(folder, A, b, c, layout)
        result = _solve(problem, folder, verbose, progress, options)
    return dataclasses.replace(result, X=layout.matrices(result.x), Z=layout.matrices(result.z))


def solve_file(path: str | os.PathLike[str], *, verbose: bool = False, progress: Progress | None = None, **options: Option) -> Result:
    """Solve the problem in an SDPA, SDLCP, CBF or MAT file, with the options of `solve`.

    For an SDPA file the result has x, and the lists of blocks X and Y.
    """
    with scratch() as folder:
        return _solve(Path(path), folder, verbose, progress, options)


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="sdlcpsolve-") as folder:
        yield Path(folder)


def _solve(problem: Path, folder: Path, verbose: bool, progress: Progress | None, options: Mapping[str, Option]) -> Result:
    exact = wants_digits(options)
    answer, report = folder / "answer", folder / "report"
    output = [f"--report={report}", f"--solution={answer}", f"--solution-format={'json' if exact else 'npz'}"]
    output.append("--format=csv" if progress else f"--quiet={not verbose}")
    watch = _rows_to(progress) if progress else show if verbose else None
    run(["solve", *flags(options), *output, "--", str(problem)], watch, saves=options.get("checkpoint") is not None)
    return read_result(report, answer, exact)


def _rows_to(progress: Progress) -> Callable[[str], None]:
    names: list[str] = []

    def take(line: str) -> None:
        fields = line.rstrip().split(",")
        if names:
            progress(dict(zip(names, fields)))
        else:
            names.extend(fields)

    return take
