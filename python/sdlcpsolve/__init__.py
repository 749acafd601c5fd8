"""Semidefinite and second-order cone programs, solved by the sdlcpsolve binary.

`solve` takes arrays, and `solve_file` a file. `certify` and `certify_file` prove bounds.
`sdlcpsolve.cvxpy` has the solver for CVXPY.
"""

from ._binary import Error, SolverWarning, binary
from ._certify import Bounds, certify, certify_file, check_proof
from ._result import ComplexDecimal, Result
from ._solve import solve, solve_file

__all__ = ["Bounds", "ComplexDecimal", "Error", "Result", "SolverWarning", "binary", "certify", "certify_file", "check_proof", "solve", "solve_file"]
