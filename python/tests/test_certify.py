from fractions import Fraction
from pathlib import Path

import pytest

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
