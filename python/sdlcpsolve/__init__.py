"""Semidefinite and second-order cone programs, solved by the sdlcpsolve binary.

`solve` takes arrays, and `solve_file` a file. `sdlcpsolve.cvxpy` has the solver for CVXPY.
"""

from ._binary import Error, SolverWarning, binary
from ._result import ComplexDecimal, Result
from ._solve import solve, solve_file

__all__ = ["ComplexDecimal", "Error", "Result", "SolverWarning", "binary", "solve", "solve_file"]
