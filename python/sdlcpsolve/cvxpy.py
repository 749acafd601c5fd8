"""The solver for CVXPY: `problem.solve(solver=SDLCPSOLVE())`.

CVXPY hands over: minimise c·x with b − A·x in K. That is the dual of SeDuMi's form, so in a
Result `y` has CVXPY's variables, `x` has its dual values, and the words primal and dual change places.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

import cvxpy.settings as settings
import numpy as np
from cvxpy.constraints import PSD, SOC
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

from ._binary import Error, binary
from ._cvxpy_rows import arrange
from ._options import Option
from ._result import Result
from ._solve import solve

__all__ = ["SDLCPSOLVE"]

# A point that misses the tolerance is still handed back if its errors are within this.
_REDUCED_TOLERANCE = 1e-4

# Our keys in the data and in the inverse data.
_ROWS, _OWN = "sdlcpsolve_rows", "sdlcpsolve_own"

_STATUSES = {
    "optimal": settings.OPTIMAL,
    "dual_infeasible": settings.INFEASIBLE,
    "primal_infeasible": settings.UNBOUNDED,
    "iteration_limit": settings.USER_LIMIT,
    "time_limit": settings.USER_LIMIT,
    "interrupted": settings.USER_LIMIT,
}
_LIKELY = {"dual_infeasible": settings.INFEASIBLE_INACCURATE, "primal_infeasible": settings.UNBOUNDED_INACCURATE}


class SDLCPSOLVE(ConicSolver):  # type: ignore[misc]
    """Solves linear, second-order cone and semidefinite programs. It takes the options of `sdlcpsolve.solve`."""

    # From 1.9 on, a solver may ask for SvecPSD: a triangle, times √2 off the diagonal. PSD still
    # gives the whole matrix in every version, and leaves the data exact.
    SUPPORTED_CONSTRAINTS = [*ConicSolver.SUPPORTED_CONSTRAINTS, SOC, PSD]
    BOUNDED_VARIABLES = True

    def name(self) -> str:
        return "SDLCPSOLVE"

    def import_solver(self) -> None:
        try:
            binary()
        except Error as cause:
            raise ModuleNotFoundError(str(cause)) from cause

    def cite(self, data: object) -> str:
        return "@misc{sdlcpsolve, title = {sdlcpsolve}, author = {{The sdlcpsolve authors}}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        program, dims = data[settings.PARAM_PROB], data[self.DIMS]
        matrices = [constraint.args[0].shape for constraint in inverse_data[self.NEQ_CONSTR] if isinstance(constraint, PSD)]
        K = {"f": dims.zero, "l": dims.nonneg, "q": dims.soc, "s": dims.psd}
        data[_ROWS] = arrange(data[settings.A], data[settings.B], K, matrices, program.lower_bounds, program.upper_bounds)
        inverse_data[_OWN] = data[_ROWS].own
        return data, inverse_data

    def solve_via_data(
        self, data: Mapping[str, Any], warm_start: bool, verbose: bool, solver_opts: Mapping[str, Option] | None, solver_cache: object = None,
    ) -> Result:
        """Solve from a cold start, which suits an interior-point method better than a nearby solution does."""
        rows, costs = data[_ROWS], data[settings.C]
        options = {name: value for name, value in (solver_opts or {}).items() if name != "use_quad_obj"}
        try:
            result = solve(rows.A.T, -costs, rows.b, rows.K, verbose=verbose, **options)
            if result.status == "primal_infeasible":
                # A ray makes a problem unbounded only if it is feasible.
                feasibility = solve(rows.A.T, np.zeros(costs.size), rows.b, rows.K, verbose=verbose, **options)
                return _with_feasibility(result, feasibility)
        except Error as cause:
            raise SolverError(str(cause)) from cause
        return result

    def invert(self, solution: Result, inverse_data: Mapping[str, Any]) -> Solution:
        status = _status(solution)
        stats = {settings.SOLVE_TIME: solution.seconds, settings.NUM_ITERS: solution.iterations, settings.EXTRA_STATS: solution}
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        duals = get_dual_values(solution.x[inverse_data[_OWN]].astype(float), extract_dual_value, constraints)
        for constraint in constraints:
            if isinstance(constraint, PSD):
                duals[constraint.id] = np.reshape(duals[constraint.id], constraint.args[0].shape)
        if status in settings.SOLUTION_PRESENT:
            value = inverse_data[settings.OFFSET] - float(solution.dual_objective or 0)
            return Solution(status, value, {inverse_data[self.VAR_ID]: solution.y.astype(float)}, duals, stats)
        failure = failure_solution(status, stats)
        if status == settings.INFEASIBLE:
            failure.dual_vars = duals
        return failure


def _with_feasibility(ray: Result, feasibility: Result) -> Result:
    """Return the verdict on a problem that has an improving ray."""
    if feasibility.status == "optimal":
        return ray
    if "dual_infeasible" in (feasibility.status, feasibility.likely):
        return feasibility
    return dataclasses.replace(ray, status="inaccurate", likely="primal_infeasible")


def _status(result: Result) -> str:
    if result.status in _STATUSES:
        return str(_STATUSES[result.status])
    if result.likely:
        return str(_LIKELY[result.likely])
    if result.dimacs and max(abs(float(error)) for error in result.dimacs) <= _REDUCED_TOLERANCE:
        return str(settings.OPTIMAL_INACCURATE)
    raise SolverError(f"SDLCPSOLVE ended far from a solution: {result.hint}")
