#!/usr/bin/env python3
"""Run `sdlcpsolve certify` beside `solve` on SDPLIB, check each proof and interval, and print a Markdown table.

usage: measure.py [--data FOLDER] [--match REGEX] [--limit SECONDS]

It fails if a proof does not hold, or an interval misses the manifest's optimum by more than that value's own accuracy.
"""

import argparse
import csv
import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = ROOT / "bin" / "sdlcpsolve"
WIDTH = Decimal("1e-7")
# The references are solves too, and some have fewer correct digits than they show.
ACCURACY = {"SDPA-GMP": Decimal("1e-12"), "VSDP": Decimal("1e-6"), "SDPLIB": Decimal("1e-6")}
# A run is repeated until so many seconds are spent, at most so many times, and the best counts.
BUDGET, REPEATS = 0.3, 5


@dataclass
class Run:
    status: str
    lower: Decimal | None
    upper: Decimal | None
    width: Decimal | None
    optimum: str | None
    seconds: float


def timed(*arguments: str) -> Run:
    times: list[float] = []
    while len(times) < REPEATS and sum(times) < BUDGET:
        began = time.perf_counter()
        process = subprocess.run([BINARY, *arguments, "--format", "json"], stdout=subprocess.PIPE)
        times.append(time.perf_counter() - began)
    if not process.stdout:
        sys.exit(f"{' '.join(arguments)} failed")
    report = json.loads(process.stdout, parse_float=Decimal, parse_int=Decimal)
    return Run(report["status"], report.get("lower_bound"), report.get("upper_bound"), report.get("width"), report.get("optimum"), min(times))


def holds(run: Run, reference: dict[str, str]) -> bool:
    if "infeasible" in run.status or "infeasible" in reference["status"]:
        return run.status == reference["status"]
    if not reference["optimum"]:
        return True
    optimum = Decimal(reference["optimum"])
    slack = ACCURACY[reference["source"]] * max(Decimal(1), abs(optimum))
    return (run.lower is None or run.lower <= optimum + slack) and (run.upper is None or run.upper >= optimum - slack)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=ROOT / "benchmarks" / "sdplib" / "data")
    parser.add_argument("--match", default="")
    parser.add_argument("--limit", default="300")
    options = parser.parse_args()
    with open(ROOT / "benchmarks" / "sdplib" / "manifest.csv", encoding="utf-8") as file:
        references = [row for row in csv.DictReader(file) if re.search(options.match, row["name"])]
    print("| problem | status | lower | upper | width | seconds | ÷ solve | proof, kB | check, s |\n|---|---|--:|--:|--:|--:|--:|--:|--:|")
    widths, ratios, missed = [], [], []
    for reference in references:
        problem = str(options.data / (reference["name"] + ".dat-s"))
        with tempfile.TemporaryDirectory() as folder:
            proof = Path(folder, "proof")
            solve, run = timed("solve", problem), timed("certify", problem, "--time-limit", options.limit, "-o", str(proof))
            check, size = (timed("check", problem, str(proof)), proof.stat().st_size) if proof.exists() else (run, 0)
        if not holds(run, reference) or (check.lower, check.upper) != (run.lower, run.upper):
            missed.append(reference["name"])
        ratios.append(math.inf if run.status == "time_limit" else run.seconds / solve.seconds)
        widths += [] if run.width is None else [run.width]
        numbers = " | ".join("–" if number is None else f"{number:g}" for number in (run.lower, run.upper, run.width))
        costs = f"{run.seconds:.3f} | {ratios[-1]:.1f} | {size / 1000:.0f} | {check.seconds:.3f}"
        print(f"| {reference['name']} | {run.status} | {numbers} | {costs} |", flush=True)
    print(f"\n- Both bounds: {len(widths)} of {len(references)}, with a median width of {statistics.median(widths):.1e}.")
    print(f"- Within {WIDTH:g}: {sum(width <= WIDTH for width in widths)}. Exact: {widths.count(Decimal(0))}.")
    print(f"- Median cost: {statistics.median(ratios):.1f} solves.\n- At odds with the reference: {', '.join(missed) or 'none'}.")
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
