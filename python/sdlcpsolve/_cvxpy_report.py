"""What the solver says, in CVXPY's terms. The binary's primal problem is CVXPY's dual."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal

HEADING = f"{'iter':>5} {'objective':>15} {'dual bound':>15} {'primal res':>10} {'dual res':>10} {'digits':>6} {'seconds':>8}"

_EXCHANGED = {
    "y all but shows that no x meets the constraints": "A direction all but shows that the problem is unbounded, if it is feasible",
    "x all but shows that no y meets the dual's constraints": "The dual values all but show that no point meets the constraints",
    "The primal point grew": "The dual values grew",
    "The dual point grew": "The variables grew",
    "The optimum is probably not attained,": "Probably no point is strictly inside the cones,",
    "Probably no x is strictly inside the cones,": "The optimum is probably not attained,",
    "Bounds on x would settle it": "Look for inequalities that force an equality",
    "Look for inequalities that force an equality": "Bounds on the variables would settle it",
    "primal and dual points at": "dual values and variables at",
}


def reworded(hint: str) -> str:
    hint = re.sub("|".join(map(re.escape, _EXCHANGED)), lambda found: _EXCHANGED[found[0]], hint)
    return re.sub(r"--([a-z][a-z-]*)", lambda flag: flag[1].replace("-", "_"), hint)


def print_iteration(offset: float, row: Mapping[str, str]) -> None:
    objective, bound, primal, dual = (
        float(Decimal(row[name] or "NaN")) for name in ("dual_objective", "primal_objective", "dual_residual", "primal_residual"))
    print(
        f"{row['iteration']:>5} {offset - objective:15.7e} {offset - bound:15.7e} {primal:10.1e} {dual:10.1e} {row['digits']:>6} {float(row['seconds']):8.2f}",
        flush=True)
