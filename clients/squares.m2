-- Runs the self-checks of SumsOfSquares on the solver that is named on the command line.
-- They round to rationals and verify the identities exactly, where the problem allows that.
needsPackage "SumsOfSquares"

solverName = scriptCommandLine#1
failures = 0
for task in {"optimize", "solveSOS", "lowerBound", "sosInIdeal", "sosdecTernary"} do (
    results := checkSolver(solverName, task);
    passed := number(results, identity);
    failures = failures + #results - passed;
    print("result: " | task | " " | passed | " of " | #results))
exit if failures == 0 then 0 else 1
