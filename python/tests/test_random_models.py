"""Random models of everyday atoms, beside Clarabel."""
import cvxpy as cp
import numpy as np
import pytest

from sdlcpsolve.cvxpy import SDLCPSOLVE

pytest.importorskip("clarabel")

CONVEX = [
    cp.norm1, cp.norm_inf, cp.norm2, cp.sum_squares, cp.max, cp.tv,
    lambda v: cp.sum(cp.pos(v)), lambda v: cp.sum(cp.neg(v)), lambda v: cp.sum(cp.abs(v)), lambda v: cp.sum(cp.huber(v)),
    lambda v: cp.sum_largest(v, 2), lambda v: cp.pnorm(v, 3), lambda v: -cp.min(v), lambda v: cp.sum(cp.maximum(v, 2 * v, -1)),
    lambda v: cp.quad_over_lin(v[1:], 3 + v[0]), lambda v: -cp.geo_mean(3 + v), lambda v: cp.sum(cp.inv_pos(4 + v)),
    lambda v: cp.lambda_max(cp.bmat([[v[0], v[1]], [v[1], v[2]]])),
    lambda v: cp.normNuc(cp.reshape(v, (2, 2), order="F")), lambda v: cp.sigma_max(cp.reshape(v, (2, 2), order="F")),
]


def model(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(2, 6))
    x = cp.Variable(n, **[{}, {"nonneg": True}, {"bounds": [-2, 3]}][rng.integers(3)])

    def term():
        v = rng.normal(size=(4, n)) @ x + rng.normal(size=4)
        return CONVEX[rng.integers(len(CONVEX))](cp.multiply(rng.normal(size=4), v) if rng.random() < 0.5 else v)

    constraints = [term() <= rng.uniform(-1, 8) for _ in range(rng.integers(3))] + [cp.norm_inf(x) <= 20]
    if rng.random() < 0.3:
        constraints.append(rng.normal(size=n) @ x == rng.normal())
    return cp.Problem(cp.Minimize(sum(term() for _ in range(rng.integers(1, 4)))), constraints)


@pytest.mark.parametrize("seed", range(200))
def test_a_model_agrees_with_clarabel(seed):
    ours, theirs = model(seed), model(seed)
    ours.solve(solver=SDLCPSOLVE())
    theirs.solve(solver=cp.CLARABEL)
    assert ours.status == theirs.status.removesuffix("_inaccurate")
    if ours.status == cp.OPTIMAL:
        assert ours.solution.opt_val == pytest.approx(theirs.solution.opt_val, rel=1e-5, abs=1e-5)
        assert max(np.max(constraint.violation()) for constraint in ours.constraints) < 1e-5
