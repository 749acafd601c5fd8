"""The caller's numbers as doubles, with the exact value of each that its double does not stand for."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ._result import Array

# From here on, doubles skip whole numbers.
_DENSE_INTEGERS = 2 ** 53


@dataclass(frozen=True)
class Numbers:
    doubles: Array
    # By position among the real parts, which the imaginary parts follow.
    exact: Mapping[int, Fraction]

    def conjugate(self) -> Numbers:
        return Numbers(self.doubles.conj(), {k: -value if k >= self.doubles.size else value for k, value in self.exact.items()})

    def lines(self) -> str:
        # Python limits the digits that it prints of an int, but not of a Decimal.
        return "".join(f"{k + 1} {Decimal(value.numerator):f}/{Decimal(value.denominator):f}\n" for k, value in self.exact.items())


def as_array(given: ArrayLike) -> Array:
    """Return an array that has lost nothing. NumPy rounds a large int in a list that also has a float."""
    array = np.asarray(given)
    if not isinstance(given, np.ndarray) and array.dtype.kind in "fcU" and (array.dtype.kind == "U" or (np.abs(array) >= _DENSE_INTEGERS).any()):
        return np.array(given, dtype=object)
    return array


def numbers_of(name: str, vector: Array) -> Numbers:
    kind = vector.dtype.kind
    if kind in "biu" and ((-_DENSE_INTEGERS < vector) & (vector < _DENSE_INTEGERS)).all() or kind in "fc" and np.can_cast(vector.dtype, complex):
        if not np.isfinite(vector).all():
            raise ValueError(f"{name} has an entry that is NaN or infinite")
        return Numbers(vector.astype(complex if kind == "c" else float, copy=False), {})

    entries = [entry if hasattr(entry, "imag") else _fraction(name, entry) for entry in vector]
    parts = [_fraction(name, entry.real) for entry in entries] + [_fraction(name, entry.imag) for entry in entries]
    try:
        doubles = np.array([float(part) for part in parts]).reshape(2, -1)
    except OverflowError:
        raise ValueError(f"{name} has an entry beyond 1.8e308, the largest double; scale the problem") from None
    exact = {k: part for k, (part, double) in enumerate(zip(parts, doubles.flat)) if part and part != _fraction(name, double)}
    return Numbers(doubles[0] + 1j * doubles[1] if any(parts[len(entries):]) else doubles[0], exact)


def _fraction(name: str, number: object) -> Fraction:
    try:
        if isinstance(number, (float, np.float32, np.float16)):
            return Fraction(repr(float(number)))
        if isinstance(number, numbers.Rational):
            return Fraction(int(number.numerator), int(number.denominator))
        if isinstance(number, (Decimal, np.floating)):
            return Fraction(*number.as_integer_ratio())
        if isinstance(number, str):
            return parse_fraction(number)
    except (ValueError, ArithmeticError):
        raise ValueError(f"{name} has an entry that is NaN, infinite or no number: {number!s:.40}") from None
    raise TypeError(f"{name} has an entry of the type {type(number).__name__}; give ints, floats, Fractions or Decimals")


def parse_fraction(text: str) -> Fraction:
    """Read a decimal or p/q of any length."""
    above, bar, below = text.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below) if bar else 1)
