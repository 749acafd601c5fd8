import dataclasses

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as helpers

import sdlcpsolve.cvxpy
from sdlcpsolve.cvxpy import SDLCPSOLVE

SUITES = [getattr(helpers, "StandardTest" + name, object) for name in ("LPs", "SOCPs", "SDPs", "InfeasibleProblems")]
# Integer variables, and exponential and power cones, are not supported. test_lp_7 imports SDPA's package, and so has its own test here.
# test_lp_bound_attr is for solvers that take bounds apart from the constraints.
LEFT_OUT = ("_mi_", "_exp", "_power", "lp_7", "lp_bound_attr")
STANDARD = {f"{suite.__name__}.{name}": getattr(suite, name) for suite in SUITES for name in vars(suite)
            if name.startswith("test_") and not any(word in name for word in LEFT_OUT)}


@pytest.mark.parametrize("name", STANDARD)
def test_cvxpys_own(name):
    STANDARD[name](solver=SDLCPSOLVE())


def test_cvxpys_ill_posed_lp():
    helper = helpers.lp_7()
    helper.solve(SDLCPSOLVE())
    helper.verify_objective(places=4)


def solved(objective, *constraints, **options):
    problem = cp.Problem(objective, list(constraints))
    problem.solve(solver=SDLCPSOLVE(), **options)
    return problem


def test_complex_variables():
    rng = np.random.default_rng(2)
    matrix = rng.normal(size=(4, 4)) + 1j * rng.normal(size=(4, 4))
    matrix += matrix.conj().T
    values, vectors = np.linalg.eigh(matrix)
    rho, z = cp.Variable((4, 4), hermitian=True), cp.Variable(complex=True)
    problem = solved(cp.Minimize(cp.real(cp.trace(matrix @ rho)) + cp.abs(z - 1j) + 3), rho >> 0, cp.trace(rho) == 1)
    assert problem.value == pytest.approx(values[0] + 3, abs=1e-6) and problem.solution.opt_val == pytest.approx(problem.value, abs=1e-6)
    assert rho.value == pytest.approx(np.outer(vectors[:, 0], vectors[:, 0].conj()), abs=1e-4)
    assert z.value == pytest.approx(1j, abs=1e-6)


@pytest.mark.parametrize("attribute", ["PSD", "symmetric"])
def test_max_cut_is_solved_in_its_small_form(attribute):
    n = 31
    laplacian = 2 * np.eye(n) - np.roll(np.eye(n), 1, 0) - np.roll(np.eye(n), -1, 0)
    X = cp.Variable((n, n), **{attribute: True})
    diagonal = cp.diag(X) == 1
    problem = solved(cp.Maximize(cp.trace(laplacian @ X) / 4), diagonal, *([X >> 0] if attribute == "symmetric" else []))
    assert problem.value == pytest.approx(n / 2 * (1 + np.cos(np.pi / n)), abs=1e-5)
    assert diagonal.dual_value.sum() == pytest.approx(problem.value, abs=1e-5)
    assert f" {n} variables" in " ".join(problem.solver_stats.extra_stats.report["presolve"])


def test_verdicts():
    x = cp.Variable(2)
    assert solved(cp.Minimize(x[0]), x[1] >= 1).status == cp.UNBOUNDED
    assert solved(cp.Minimize(x[0])).status == cp.UNBOUNDED
    # This has an improving ray too.
    problem = solved(cp.Minimize(x[0]), x[1] >= 1, x[1] <= 0)
    assert problem.status == cp.INFEASIBLE and problem.solver_stats.extra_stats.x == pytest.approx([1, 1], abs=1e-6)


def test_an_infinite_bound():
    x = cp.Variable(2)
    assert solved(cp.Maximize(x[0] - x[1]), x <= [1, np.inf], x >= 0).value == pytest.approx(1, abs=1e-6)


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate", "ignore:To go on")
def test_options():
    t, matrix = cp.Variable(), np.array([[2, 1], [1, 0]])
    model = cp.Minimize(t), t * np.eye(2) >> matrix
    problem = solved(*model, digits=30)
    assert t.value == pytest.approx(1 + 2 ** 0.5, abs=1e-15)
    assert str(problem.solver_stats.extra_stats.y[0]).startswith("2.4142135623730950488016887242")
    problem = solved(*model, max_iter=1, no_presolve=True)
    assert problem.status == cp.USER_LIMIT and problem.solver_stats.num_iters == 1
    assert solved(*model, algorithm="aho").solver_stats.extra_stats.report["method"] == "aho"
    with pytest.raises(TypeError, match="no option eps"):
        solved(*model, eps=1e-3)


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("change, want", [
    ({"likely": "dual_infeasible"}, cp.INFEASIBLE_INACCURATE),
    ({"likely": "primal_infeasible"}, cp.UNBOUNDED_INACCURATE),
    ({"dimacs": [-1e-5]}, cp.OPTIMAL_INACCURATE),
    ({"dimacs": [-1e-3], "hint": "it stalled"}, None),
])
def test_results_that_fall_short(monkeypatch, change, want):
    monkeypatch.setattr(sdlcpsolve.cvxpy, "solve", lambda *a, **k: dataclasses.replace(sdlcpsolve.solve(*a, **k), status="inaccurate", **change))
    x = cp.Variable()
    if want:
        assert solved(cp.Minimize(x), x >= 1).status == want
    else:
        with pytest.raises(cp.SolverError, match="it stalled"):
            solved(cp.Minimize(x), x >= 1)


def test_bounds_beside_every_cone():
    x, u, v = cp.Variable(2, bounds=[np.array([1, -np.inf]), np.array([np.inf, 3])]), cp.Variable(nonneg=True), cp.Variable(nonpos=True)
    X = cp.Variable((2, 2), symmetric=True)
    cone = X >> np.diag([1, 2])
    problem = solved(cp.Minimize(x[0] - x[1] + u - v + cp.norm(x) / 10 + X[0, 0] + 3 * X[1, 1]), cone)
    assert problem.value == pytest.approx(-2 + 0.1 ** 0.5 + 7, abs=1e-6)
    assert cone.dual_value == pytest.approx(np.diag([1, 3]), abs=1e-6)


def test_a_parameter_and_a_constraint_that_is_not_symmetric():
    t, p = cp.Variable(), cp.Parameter()
    problem = cp.Problem(cp.Minimize(t), [t * np.eye(2) + p * np.array([[0, 1], [0, 0]]) >> 0])
    for p.value in 2, 6:
        assert problem.solve(solver=SDLCPSOLVE()) == pytest.approx(p.value / 2, abs=1e-6)


@pytest.mark.skipif(not hasattr(helpers, "sdp_batched"), reason="this CVXPY has no batches")
@pytest.mark.filterwarnings("ignore:The problem has an expression with dimension")
def test_a_batch_has_its_dual_values_in_place():
    X = cp.Variable((2, 3, 2, 2), symmetric=True)
    weights = np.arange(1, 7).reshape(2, 3, 1, 1) * np.array([[2, 1], [1, 3]])
    cone = X >> 0
    solved(cp.Minimize(cp.sum(cp.multiply(weights, X))), cone)
    assert cone.dual_value == pytest.approx(weights, abs=1e-6)


def test_no_bounds_are_inferred_for_a_product():
    X, y, w = np.array([[1.0, 0], [0, 1], [1, 1]]), np.array([1.0, 2, 5]), cp.Variable(2)
    assert solved(cp.Minimize(cp.norm1(cp.multiply([3, -2, 1], X @ w - y)))).value == pytest.approx(2)


def test_the_solver_has_a_name():
    x, s = cp.Variable(), cp.Variable(nonneg=True)
    problem = cp.Problem(cp.Minimize(cp.perspective(cp.square(x), s)), [x >= 3, s <= 2])
    assert problem.solve(solver="SDLCPSOLVE") == pytest.approx(4.5) and problem.solver_stats.solver_name == "SDLCPSOLVE"
    assert "SDLCPSOLVE" in cp.installed_solvers()


def test_a_new_solver_object_finds_the_compiled_problem():
    x, p = cp.Variable(), cp.Parameter(value=2.0)
    problem = cp.Problem(cp.Maximize(x), [x <= p])
    first, second = (problem.get_problem_data(SDLCPSOLVE())[0]["param_prob"] for _ in range(2))
    assert first is second


def test_verbose_output_is_in_cvxpys_terms(capsys):
    x = cp.Variable(2)
    solved(cp.Minimize(x[0] + 10), cp.norm(x) <= 1, verbose=True)
    lines = capsys.readouterr().out.splitlines()
    verdict = next(k for k, line in enumerate(lines) if line.startswith("SDLCPSOLVE: optimal"))
    assert [float(word) for word in lines[verdict - 1].split()[1:3]] == pytest.approx([9, 9])
    solved(cp.Minimize(x[0]), cp.norm(x) <= 1, x[1] >= 2, verbose=True)
    out = capsys.readouterr().out
    assert "SDLCPSOLVE: infeasible" in out and "unbounded" not in out


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_a_hint_is_a_warning_about_cvxpys_problem():
    x, y = cp.Variable(), cp.Variable()
    with pytest.warns(sdlcpsolve.SolverWarning, match="not attained"):
        solved(cp.Minimize(y), cp.bmat([[x, 1], [1, y]]) >> 0)
    with pytest.warns(sdlcpsolve.SolverWarning, match="raise max_iter"):
        solved(cp.Minimize(x), cp.norm(cp.hstack([x, y])) <= 1, max_iter=1)


def test_only_a_symmetric_equation_gets_a_symmetric_dual():
    weights = np.array([[2.0, 1], [3, 5]])
    for attribute, want in ({"symmetric": True}, (weights + weights.T) / 2), ({}, weights):
        X = cp.Variable((2, 2), **attribute)
        equation = X == np.array([[1, 2], [2, 1]])
        solved(cp.Maximize(cp.sum(cp.multiply(weights, X))), equation)
        assert equation.dual_value == pytest.approx(want, abs=1e-6)
