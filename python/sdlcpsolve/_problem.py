"""A problem in SeDuMi's form, as a MAT file: its arrays are written as they lie in memory."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Union

import numpy as np
import scipy.io
import scipy.sparse
from numpy.typing import ArrayLike

from ._result import Array, real_part

Matrix = Union[ArrayLike, scipy.sparse.spmatrix]
Cones = Mapping[str, Union[int, Sequence[int]]]

# In the order of x: two counts, two lists of lengths, and two lists of orders.
_KEYS = ("f", "l", "q", "r", "s", "h")


@dataclass(frozen=True)
class Layout:
    """The cones of x, with a list of sizes under each key."""

    sizes: Mapping[str, list[int]]

    @staticmethod
    def of(cones: Cones) -> Layout:
        strangers = sorted(set(cones) - set(_KEYS))
        if strangers:
            raise ValueError(f"K has no key {strangers[0]!r}; its keys are {', '.join(_KEYS)}")
        sizes = {}
        for key in _KEYS:
            given = np.ravel(cones.get(key, ())).tolist()
            if any(size < 0 or size != int(size) for size in given):
                raise ValueError(f"K[{key!r}] must hold whole numbers that are not negative")
            sizes[key] = [int(size) for size in given if size]
        return Layout(sizes)

    @property
    def orders(self) -> list[int]:
        return self.sizes["s"] + self.sizes["h"]

    @property
    def scalars(self) -> int:
        return sum(sum(self.sizes[key]) for key in "flqr")

    @property
    def length(self) -> int:
        return self.scalars + sum(n * n for n in self.orders)

    def matrices(self, vector: Array) -> list[Array]:
        """Return the matrices in x or z."""
        found, start = [], self.scalars
        for index, n in enumerate(self.orders):
            matrix = vector[start:start + n * n].reshape((n, n), order="F")
            found.append(real_part(matrix) if index < len(self.sizes["s"]) else matrix)
            start += n * n
        return found

    def struct(self) -> dict[str, Array]:
        hermitian = range(len(self.sizes["s"]) + 1, len(self.orders) + 1)
        fields = {**{key: self.sizes[key] for key in "flqr"}, "s": self.orders, "scomplex": list(hermitian)}
        return {key: np.array(sizes, dtype=float) for key, sizes in fields.items()}


def write_problem(folder: Path, A: Matrix, b: ArrayLike, c: ArrayLike, layout: Layout) -> Path:
    """Write the problem to a file in the folder, and return its path."""
    costs, sides = _vector("c", c), _vector("b", b)
    matrix = scipy.sparse.csr_matrix(A if scipy.sparse.issparse(A) else _doubles("A", np.asarray(A)))
    if costs.size != layout.length:
        raise ValueError(f"c has {costs.size} entries, but K describes {layout.length}")
    if matrix.shape != (sides.size, costs.size) and (sides.size or np.prod(matrix.shape)):
        raise ValueError(f"A is {matrix.shape[0]} by {matrix.shape[1]}, but b has {sides.size} entries and c has {costs.size}")
    # A's rows are the columns of At, which SeDuMi conjugates.
    transposed = scipy.sparse.csc_matrix(
        (_doubles("A", matrix.data).conj(), matrix.indices, matrix.indptr[:sides.size + 1]), shape=(costs.size, sides.size), copy=True)
    path = folder / "problem.mat"
    scipy.io.savemat(path, {"At": transposed, "b": sides, "c": costs, "K": layout.struct()}, oned_as="column")
    return path


def _vector(name: str, given: Matrix) -> Array:
    array = np.asarray(scipy.sparse.coo_matrix(given).toarray() if scipy.sparse.issparse(given) else given)
    if sum(length > 1 for length in array.shape) > 1:
        raise ValueError(f"{name} must be a vector, but has the shape {array.shape}")
    return _doubles(name, array.ravel())


def _doubles(name: str, array: Array) -> Array:
    """Refuse what would be rounded in silence, such as Fraction(1, 3)."""
    doubles = array.astype(complex if np.iscomplexobj(array) else float, copy=False)
    if not np.isfinite(doubles).all():
        raise ValueError(f"{name} has an entry that is NaN or infinite")
    if doubles is not array and not (doubles.astype(array.dtype) == array).all():
        raise ValueError(f"{name} has an entry that a double does not hold; round it, or state the problem in a file, whose decimals are exact")
    return doubles
