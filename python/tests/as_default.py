"""A pytest plugin that makes SDLCPSOLVE solve whatever CVXPY's own tests leave to the default solver, or to Clarabel, SCS or OSQP.

    pytest -p as_default --pyargs cvxpy.tests

Problems with an integer or a cone that we lack stay with the other solver. So do calls with that solver's options.
"""
import cvxpy as cp

from sdlcpsolve.cvxpy import SDLCPSOLVE

_solve = cp.Problem._solve
_CVXPYS_KEYWORDS = {"gp", "qcp", "verbose", "warm_start", "enforce_dpp", "ignore_dpp", "canon_backend", "low", "high"}
counts = {"ours": 0, "others": 0}


def solve(problem, solver=None, *args, **options):
    if solver in (None, cp.CLARABEL, cp.SCS, cp.OSQP) and set(options) <= _CVXPYS_KEYWORDS:
        try:
            value = _solve(problem, SDLCPSOLVE(), *args, **options)
        except cp.SolverError as error:
            if "cannot solve" not in str(error) and "MIP-capable" not in str(error):
                raise
        else:
            counts["ours"] += 1
            return value
    counts["others"] += 1
    return _solve(problem, solver, *args, **options)


def pytest_configure():
    cp.Problem._solve = solve


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"SDLCPSOLVE solved {counts['ours']} problems, and other solvers {counts['others']}")
