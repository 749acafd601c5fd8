"""CVXPY's constraints b − A·x in K, put in the order of SeDuMi's form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from ._problem import Cones, Layout, Matrix
from ._result import Array


@dataclass(frozen=True)
class Rows:
    A: scipy.sparse.csr_matrix
    b: Array
    K: Cones
    # Marks the rows that come from CVXPY's constraints, and not from the bounds on its variables.
    own: Array


def arrange(A: Matrix, b: ArrayLike, K: Cones, matrices: Sequence[tuple[int, ...]], lower: Array | None, upper: Array | None) -> Rows:
    """Add the bounds as inequalities. `matrices` has the shape of each semidefinite constraint, which may be a batch."""
    layout, given, sides = Layout.of(K), scipy.sparse.csr_matrix(A, copy=True), np.array(b, dtype=float).ravel()
    equalities, inequalities = sum(layout.sizes["f"]), sum(layout.sizes["l"])
    linear = equalities + inequalities
    # An inequality with an infinite side becomes 0 ≤ 1.
    void = equalities + np.flatnonzero(sides[equalities:linear] == np.inf)
    for row in void:
        given.data[given.indptr[row]:given.indptr[row + 1]] = 0
    sides[void] = 1

    bounds, limits = _bounds(given.shape[1], lower, upper)
    if sides.size + limits.size == 0:
        # K needs a cone.
        bounds, limits = scipy.sparse.csr_matrix((1, given.shape[1])), np.ones(1)
    order = np.concatenate([
        np.arange(linear), sides.size + np.arange(limits.size), np.arange(linear, layout.scalars), *_matrix_rows(layout.scalars, matrices)])
    return Rows(
        scipy.sparse.vstack([given, bounds], format="csr")[order], np.concatenate([sides, limits])[order],
        {**K, "l": inequalities + limits.size}, order < sides.size)


def _bounds(count: int, lower: Array | None, upper: Array | None) -> tuple[scipy.sparse.csr_matrix, Array]:
    identity = scipy.sparse.identity(count, format="csr")
    limits = np.concatenate([np.full(count, np.inf) if side is None else sign * np.ravel(side) for sign, side in ((-1, lower), (1, upper))])
    finite = np.flatnonzero(limits != np.inf)
    return scipy.sparse.vstack([-identity, identity], format="csr")[finite], limits[finite]


def _matrix_rows(start: int, shapes: Sequence[tuple[int, ...]]) -> list[Array]:
    """CVXPY lists a batch's entries with the first index fastest, which interleaves its matrices."""
    rows = []
    for shape in shapes:
        size = int(np.prod(shape))
        rows.append(np.arange(start, start + size).reshape(shape, order="F").ravel())
        start += size
    return rows
