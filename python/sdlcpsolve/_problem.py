"""A problem in SeDuMi's form, as a MAT file: its arrays are written as they lie in memory."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, Union, runtime_checkable

import numpy as np
import scipy.io
import scipy.sparse
from numpy.typing import ArrayLike

from ._exact import Numbers, as_array, numbers_of
from ._result import Array, real_part


@runtime_checkable
class Sparse(Protocol):
    """A sparse array or matrix of SciPy."""

    def tocsr(self, copy: bool = False) -> Any: ...

    def toarray(self) -> Array: ...


Matrix = Union[ArrayLike, Sparse]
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
    m, n = sides.doubles.size, costs.doubles.size
    if n != layout.length:
        raise ValueError(f"c has {n} entries, but K describes {layout.length}")
    shape, rows, columns, values = _entries(A)
    if shape != (m, n) and (m or np.prod(shape)):
        raise ValueError(f"A is {' by '.join(map(str, shape))}, but b has {m} entries and c has {n}")
    # A's rows are the columns of At, which SeDuMi conjugates.
    entries = numbers_of("A", values).conjugate()
    transposed = scipy.sparse.csc_array((entries.doubles, columns, np.searchsorted(rows, np.arange(m + 1))), shape=(n, m))
    exact = {"sdlcpsolve_exact_" + name: part.lines() for name, part in (("At", entries), ("b", sides), ("c", costs)) if part.exact}
    path = folder / "problem.mat"
    scipy.io.savemat(path, {"At": transposed, "b": sides.doubles, "c": costs.doubles, "K": layout.struct(), **exact}, oned_as="column")
    return path


def _entries(A: Matrix) -> tuple[tuple[int, ...], Array, Array, Array]:
    """Return the shape of A, and the rows, columns and values of its entries, sorted by row and then by column."""
    if isinstance(A, Sparse):
        matrix = scipy.sparse.csr_array(A.tocsr(copy=True))
        matrix.sum_duplicates()
        return matrix.shape, np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr)), matrix.indices, matrix.data
    dense = np.atleast_2d(as_array(A))
    if dense.ndim > 2:
        raise ValueError(f"A must be a matrix, but has the shape {dense.shape}")
    rows, columns = np.nonzero(dense != 0)
    return dense.shape, rows, columns, dense[rows, columns]


def _vector(name: str, given: Matrix) -> Numbers:
    array = given.toarray() if isinstance(given, Sparse) else as_array(given)
    if sum(length > 1 for length in array.shape) > 1:
        raise ValueError(f"{name} must be a vector, but has the shape {array.shape}")
    return numbers_of(name, array.ravel())
