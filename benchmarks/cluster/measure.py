#!/usr/bin/env python3
"""Measure sdlcpsolve-mpi on one machine, and print Markdown tables. Run it after `make build mpi`, from the root of the repository."""
import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PLAIN, MPI, LAUNCHER = "bin/sdlcpsolve", "bin/sdlcpsolve-mpi", "mpirun"
# Processes and threads, for two cores. The first row is the plain binary.
SHAPES = ((1, 2), (2, 1), (4, 1))
TRAFFIC_PROCESSES = (2, 4, 6, 16, 64)


@dataclass
class Run:
    status: str
    factorisations: int
    seconds: float
    peak_bytes: list[int]
    sent_bytes: int


def generate(folder: Path, n: int, m: int) -> Path:
    path = folder / f"theta-{n}-{m}.dat-s"
    with path.open("wb") as file:
        subprocess.run(["go", "run", "./benchmarks/generate", "theta", str(n), str(m - 1)], stdout=file, check=True)
    return path


def solve(problem: Path, processes: int, threads: int) -> Run:
    """Time the whole job. GNU time gives each process's peak, and Open MPI's monitoring the bytes that each sends."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = ["time", "--append", "--output", str(folder / "peaks"), "--format", "%M", MPI if processes > 1 else PLAIN]
        command += ["solve", str(problem), "--method", "fast", "--threads", str(threads), "--format", "json"]
        if processes > 1:
            monitoring = {"enable": "1", "enable_output": "3", "filename": str(folder / "sent")}
            flags = [word for key, value in monitoring.items() for word in ("--mca", f"pml_monitoring_{key}", value)]
            command = [LAUNCHER, "--oversubscribe", "-n", str(processes), *flags, *command]
        began = time.perf_counter()
        report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        seconds = time.perf_counter() - began
        peaks = [1024 * int(word) for word in (folder / "peaks").read_text().split()]
        # A line for each pair of processes reads: E, from, to, "N bytes".
        sent = sum(int(line.split()[3]) for file in folder.glob("sent.*") for line in file.read_text().splitlines() if line.startswith("E\t"))
    if processes > 1 and sent == 0:
        sys.exit("Open MPI's monitoring counted nothing")
    return Run(report["status"], report["factorizations"], seconds, peaks, sent)


def modelled_bytes(n: int, m: int, processes: int) -> float:
    """The formula of docs/clusters.md."""
    short = max(side for side in range(1, math.isqrt(processes) + 1) if processes % side == 0)
    return 4 * m * m * (short + processes // short - 1) + 16 * n * n * (processes - 1)


def print_costs(problem: Path) -> None:
    print("| Processes × threads | Status | Factorisations | Seconds | Ratio | Largest peak, MB | Ratio | Least peak, MB | MB an iteration |")
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    runs = [solve(problem, *shape) for shape in SHAPES]
    for (processes, threads), run in zip(SHAPES, runs):
        most = max(run.peak_bytes)
        print(f"| {processes} × {threads} | {run.status} | {run.factorisations} | {run.seconds:.1f} | {run.seconds / runs[0].seconds:.2f} | {most / 1e6:.0f} "
              f"| {most / runs[0].peak_bytes[0]:.2f} | {min(run.peak_bytes) / 1e6:.0f} | {run.sent_bytes / run.factorisations / 1e6:.0f} |")


def print_traffic(problem: Path, n: int, m: int) -> None:
    print("| Processes | MB an iteration | By the formula |\n|--:|--:|--:|")
    for processes in TRAFFIC_PROCESSES:
        run = solve(problem, processes, 1)
        print(f"| {processes} | {run.sent_bytes / run.factorisations / 1e6:.0f} | {modelled_bytes(n, m, processes) / 1e6:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=("costs", "traffic"))
    parser.add_argument("n", type=int, help="the order of the block")
    parser.add_argument("m", type=int, help="the number of variables")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        problem = generate(Path(folder), args.n, args.m)
        if args.table == "costs":
            print_costs(problem)
        else:
            print_traffic(problem, args.n, args.m)


if __name__ == "__main__":
    main()
