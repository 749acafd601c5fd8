"""CVXPY's constraints b − A·x in K, put in the order of SeDuMi's form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from ._problem import Cones, Layout, Matrix
from ._result import Array

# Two equations count as the same if they differ by no more than this, relative to their size.
_ROUNDING = 1e-12

Shape = tuple[int, ...]


@dataclass(frozen=True)
class Rows:
    A: scipy.sparse.csr_array
    b: Array
    K: Cones
    # How many rows are CVXPY's own.
    count: int
    # Row k is signs[k] times row mirrors[k], which is k itself unless the two are mirror images in a matrix equation.
    mirrors: Array
    signs: Array

    def duals(self, x: Array) -> Array:
        """Return the dual values. Mirror images share theirs equally, so that a symmetric equation has a symmetric dual."""
        duals = x[:self.count].astype(float)
        equations = duals[:self.mirrors.size]
        equations[:] = (equations + self.signs * equations[self.mirrors]) / 2
        return duals


def arrange(A: Matrix, b: ArrayLike, K: Cones, equations: Sequence[Shape], matrices: Sequence[Shape]) -> Rows:
    """`equations` has the shape of each equality, and `matrices` that of each semidefinite constraint, which may be a batch."""
    layout, given, sides = Layout.of(K), scipy.sparse.csr_array(A, copy=True), np.array(b, dtype=float).ravel()
    mirrors, signs = _mirror_images(given, sides, equations)
    if sides.size == 0:
        # K needs a cone.
        return Rows(scipy.sparse.csr_array((1, given.shape[1])), np.ones(1), {"l": 1}, 0, mirrors, signs)
    # An inequality with an infinite side becomes 0 ≤ 1.
    void = mirrors.size + np.flatnonzero(sides[mirrors.size:mirrors.size + sum(layout.sizes["l"])] == np.inf)
    for row in void:
        given.data[given.indptr[row]:given.indptr[row + 1]] = 0
    sides[void] = 1
    order = np.concatenate([np.arange(layout.scalars), *(rows.ravel() for rows in _rows_of(layout.scalars, matrices))])
    return Rows(given[order], sides[order], K, sides.size, mirrors, signs)


def _rows_of(start: int, shapes: Sequence[Shape]) -> list[Array]:
    """CVXPY lists a constraint's entries with the first index fastest, which interleaves the matrices of a batch."""
    rows = []
    for shape in shapes:
        size = int(np.prod(shape))
        rows.append(np.arange(start, start + size).reshape(shape, order="F"))
        start += size
    return rows


def _mirror_images(A: scipy.sparse.csr_array, b: Array, equations: Sequence[Shape]) -> tuple[Array, Array]:
    own = np.arange(sum(int(np.prod(shape)) for shape in equations))
    mirrors = own.copy()
    for rows in _rows_of(0, equations):
        if rows.ndim >= 2 and rows.shape[-1] == rows.shape[-2]:
            mirrors[rows] = rows.swapaxes(-1, -2)
    if (mirrors == own).all():
        return own, np.ones(own.size)
    A, b = A[own], b[own]
    size = np.ravel(abs(A).sum(axis=1))

    def agree(sign: int) -> Array:
        difference = np.ravel(abs(A - sign * A[mirrors]).sum(axis=1))
        return np.asarray((difference <= _ROUNDING * (size + size[mirrors])) & (abs(b - sign * b[mirrors]) <= _ROUNDING * (abs(b) + abs(b[mirrors]))))

    # The imaginary part of a Hermitian equation is antisymmetric.
    equal, opposite = agree(1), agree(-1)
    return np.where(equal | opposite, mirrors, own), np.where(opposite & ~equal, -1.0, 1.0)
