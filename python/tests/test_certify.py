from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import sdlcpsolve

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def test_an_irrational_optimum_is_enclosed(tmp_path):
    problem = [[1, 0, 0, 1]], [1], [2, 1, 1, 0], {"s": [2]}
    bounds = sdlcpsolve.certify(*problem, digits=30, proof=tmp_path / "proof")
    lower, upper = Fraction(bounds.lower_bound), Fraction(bounds.upper_bound)
    assert bounds.status == "optimal" and bounds.optimum is None
    assert (1 - upper) ** 2 < 2 < (1 - lower) ** 2 and upper - lower < 1.01e-30
    assert sdlcpsolve.check_proof(problem, tmp_path / "proof", digits=30).upper_bound == bounds.upper_bound
    with pytest.raises(sdlcpsolve.Error, match="does not hold"):
        sdlcpsolve.check_proof(EXAMPLES / "mantel.dat-s", tmp_path / "proof")


def test_exact_and_infeasible():
    assert sdlcpsolve.certify_file(EXAMPLES / "mantel.dat-s").optimum == Fraction(1, 2)
    assert sdlcpsolve.certify([[3, 7]], [1], [0.1, 1], {"l": 2}, exact=True).optimum == Fraction(1, 30)
    bounds = sdlcpsolve.certify([[1, 1]], [-1], [0, 0], {"l": 2})
    assert (bounds.status, bounds.lower_bound, bounds.upper_bound) == ("primal_infeasible", None, None)


@pytest.mark.parametrize("value", [
    2 ** 56, 2 ** 64 + 1, np.int64(2 ** 62 + 1), Fraction(1, 3), Fraction(1, 2 ** 30), Decimal("0." + "1234567890" * 5), "22/7",
    Fraction(10 ** 5000 + 1, 3 * 10 ** 5000)], ids=lambda value: type(value).__name__)
def test_exact_data_stay_exact(value):
    def optimum(A, b, c):
        return sdlcpsolve.certify(A, b, c, {"l": 2}, exact=True).optimum

    want = Fraction(int(value) if isinstance(value, np.integer) else value)
    assert optimum([[1, 0], [0, 1]], [value, float(want)], [1, 0]) == want
    assert optimum([[1, 0], [0, 1]], [1, 1], [value, 0.5]) == want + Fraction(1, 2)
    assert optimum([[0, value], [0.5, 0]], [1, 1], [0, 1]) == 1 / want


@pytest.mark.parametrize("form", [list, np.array, lambda rows: scipy.sparse.coo_array(np.array(rows))])
def test_large_whole_numbers_make_no_false_theorem(form):
    assert sdlcpsolve.certify(form([[1], [2]]), form([[2 ** 56], [2 ** 57]]), [1], {"l": 1}).status == "optimal"
    assert sdlcpsolve.certify(form([[2 ** 56], [2 ** 57]]), [1, 2], [1], {"l": 1}).status == "optimal"
    assert sdlcpsolve.certify([[1]], [10 ** 50 + 1], [1], {"l": 1}, exact=True).optimum == 10 ** 50 + 1
