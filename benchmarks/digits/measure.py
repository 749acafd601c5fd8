#!/usr/bin/env python3
"""Time `--digits` beside CSDP's default run, and print a Markdown table.

usage: benchmarks/digits/measure.py [SDPLIB folder], from the root of the repository
"""
import csv
import decimal
import json
import subprocess
import sys
import time
from pathlib import Path

GROUPS = (
    (30, "control1 truss2 theta1 theta2 mcp100 mcp124-2"),
    (30, "mcp500-1 theta4"),
    (20, "control2 control3 truss5 truss7 arch0"),
    (20, "gpp100 qap5"),
)
RUNS = 3


def best_run(argv: list[str]) -> tuple[float, str]:
    """The shortest time of the whole process, and its output."""
    runs = []
    for _ in range(RUNS):
        start = time.perf_counter()
        output = subprocess.run(argv, capture_output=True, text=True, check=False).stdout
        runs.append((time.perf_counter() - start, output))
    return min(runs)


def main() -> None:
    decimal.getcontext().prec = 80
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "benchmarks/sdplib/data")
    with open("benchmarks/sdplib/manifest.csv", encoding="utf-8") as manifest:
        optima = {row["name"]: row["optimum"] for row in csv.DictReader(manifest)}
    print("| Problem | Digits | Status | Path | Objective's error | Seconds | CSDP | Ratio |\n|---|--:|---|---|--:|--:|--:|--:|")
    for digits, names in GROUPS:
        ours_total = csdp_total = 0.0
        for name in names.split():
            file = str(folder / f"{name}.dat-s")
            ours, output = best_run(["bin/sdlcpsolve", "solve", file, "--digits", str(digits), "--format", "json"])
            csdp, _ = best_run(["csdp", file])
            result = json.loads(output, parse_float=decimal.Decimal)
            error = abs(result["primal_objective"] / decimal.Decimal(optima[name]) - 1)
            path = "frozen" if result["trace"][-1]["order"] is None else f"true, {result['digits']} digits"
            print(f"| {name} | {digits} | {result['status']} | {path} | {error:.0e} | {ours:.3f} | {csdp:.3f} | {ours / csdp:.1f} |")
            ours_total, csdp_total = ours_total + ours, csdp_total + csdp
        print(f"| **Total** | | | | | {ours_total:.3f} | {csdp_total:.3f} | **{ours_total / csdp_total:.1f}** |", flush=True)


if __name__ == "__main__":
    main()
