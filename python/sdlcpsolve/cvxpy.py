"""The solver for CVXPY: once this is imported, `problem.solve(solver="SDLCPSOLVE")`.

CVXPY hands over: minimise c·x with b − A·x in K. That is the dual of SeDuMi's form, so in a
Result `y` has CVXPY's variables, `x` has its dual values, and the words primal and dual change places.
"""

from __future__ import annotations

import dataclasses
import functools
import warnings
from collections.abc import Mapping
from typing import Any

import cvxpy.settings as settings
import numpy as np
from cvxpy.constraints import PSD, SOC
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import defines
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

from ._binary import Error, SolverWarning, binary
from ._cvxpy_report import HEADING, print_iteration, reworded
from ._cvxpy_rows import Rows, arrange
from ._options import Option
from ._result import Array, Result
from ._solve import solve

__all__ = ["SDLCPSOLVE"]

# A point that misses the tolerance is still handed back if its errors are within this.
_REDUCED_TOLERANCE = 1e-4

# Our keys in the data and in the inverse data.
_ROWS, _OFFSET = "sdlcpsolve_rows", "sdlcpsolve_offset"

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
    """Solves linear, second-order cone and semidefinite programs.

    It takes the options of `sdlcpsolve.solve`, but `algorithm` for `method`, a keyword that CVXPY keeps for itself.
    """

    # From 1.9 on, a solver may ask for SvecPSD: a triangle, times √2 off the diagonal. PSD still
    # gives the whole matrix in every version, and leaves the data exact.
    SUPPORTED_CONSTRAINTS = [*ConicSolver.SUPPORTED_CONSTRAINTS, SOC, PSD]
    # With this, CVXPY 1.9.2 derives bounds for its auxiliary variables, and some are wrong. Without it, bounds come as inequalities.
    BOUNDED_VARIABLES = False

    # CVXPY keeps a compiled problem for as long as the solver is equal to the last one.
    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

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
        dims = data[self.DIMS]
        equations = [constraint.args[0].shape for constraint in inverse_data[self.EQ_CONSTR]]
        matrices = [constraint.args[0].shape for constraint in inverse_data[self.NEQ_CONSTR] if isinstance(constraint, PSD)]
        K = {"f": dims.zero, "l": dims.nonneg, "q": dims.soc, "s": dims.psd}
        data[_ROWS] = inverse_data[_ROWS] = arrange(data[settings.A], data[settings.B], K, equations, matrices)
        data[_OFFSET] = float(inverse_data[settings.OFFSET])
        return data, inverse_data

    def solve_via_data(
        self, data: Mapping[str, Any], warm_start: bool, verbose: bool, solver_opts: Mapping[str, Option] | None, solver_cache: object = None,
    ) -> Result:
        """Solve from a cold start, which suits an interior-point method better than a nearby solution does."""
        rows, costs = data[_ROWS], data[settings.C]
        options = {"method" if name == "algorithm" else name: value for name, value in (solver_opts or {}).items() if name != "use_quad_obj"}
        result = _minimise(rows, costs, data[_OFFSET], verbose, options)
        if result.status == "primal_infeasible":
            # A ray makes a problem unbounded only if it is feasible.
            if verbose:
                print("The objective improves without end along a ray. Looking for a feasible point:")
            result = _with_feasibility(result, _minimise(rows, np.zeros(costs.size), 0, verbose, options))
        if verbose:
            print(f"SDLCPSOLVE: {_status(result)}, after {result.iterations} iterations and {result.seconds:.3g} s")
        return result

    def invert(self, solution: Result, inverse_data: Mapping[str, Any]) -> Solution:
        status = _status(solution)
        if status == settings.SOLVER_ERROR:
            raise SolverError(f"SDLCPSOLVE ended far from a solution: {reworded(solution.hint or '')}")
        if solution.hint:
            warnings.warn(reworded(solution.hint), SolverWarning, stacklevel=2)
        stats = {settings.SOLVE_TIME: solution.seconds, settings.NUM_ITERS: solution.iterations, settings.EXTRA_STATS: solution}
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        duals = get_dual_values(inverse_data[_ROWS].duals(solution.x), extract_dual_value, constraints)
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


def _minimise(rows: Rows, costs: Array, offset: float, verbose: bool, options: Mapping[str, Any]) -> Result:
    if verbose:
        print(HEADING)
    try:
        return solve(rows.A.T, -costs, rows.b, rows.K, progress=functools.partial(print_iteration, offset) if verbose else None, **options)
    except Error as cause:
        raise SolverError(str(cause)) from cause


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
    return str(settings.SOLVER_ERROR)


def _register(solver: SDLCPSOLVE) -> None:
    """Let CVXPY find the solver by its name, as `perspective` does. It comes last, so the default solver stays the same."""
    defines.SOLVER_MAP_CONIC[solver.name()] = solver
    for names in (defines.CONIC_SOLVERS, defines.INSTALLED_SOLVERS, defines.INSTALLED_CONIC_SOLVERS):
        if solver.name() not in names:
            names.append(solver.name())


_register(SDLCPSOLVE())
