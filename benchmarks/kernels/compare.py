#!/usr/bin/python3
"""Time our dense kernels beside OpenBLAS, through SciPy, and print a Markdown table.

Run it from the root of the repository. Each figure is the best of several
rounds, the two sides taking turns. Both include the copy of the input.
"""
import os
import re
import subprocess
import time
from collections.abc import Callable

import numpy as np
from scipy.linalg import blas, lapack

ORDERS = (100, 500, 2000)
FLOAT64 = "^(avx512|avx2|neon|portable)$"
ROUNDS = 3
ROUND_SECONDS = 0.3


def openblas_routines(n: int) -> dict[str, Callable[[], object]]:
    general = np.asfortranarray(np.random.default_rng(1).standard_normal((n, n)))
    definite = np.asfortranarray(np.triu(general, 1) + np.triu(general, 1).T + 3 * n**0.5 * np.eye(n))
    work = np.zeros((n, n), order="F")

    def fresh(source: np.ndarray) -> np.ndarray:
        np.copyto(work, source)
        return work

    return {
        "product": lambda: blas.dgemm(1.0, general, definite, c=work, overwrite_c=True),
        "cholesky": lambda: lapack.dpotrf(fresh(definite), lower=True, clean=False, overwrite_a=True),
        "lu": lambda: lapack.dgetrf(fresh(general), overwrite_a=True),
        "triangular": lambda: blas.dtrsm(1.0, definite, fresh(general), lower=True, overwrite_b=True),
        "eigenvectors": lambda: lapack.dsyevd(fresh(definite), lower=True, overwrite_a=True),
    }


def time_openblas(routine: Callable[[], object]) -> float:
    routine()
    start, calls = time.perf_counter(), 0
    while (elapsed := time.perf_counter() - start) < ROUND_SECONDS:
        routine()
        calls += 1
    time.sleep(0.2)  # its idle threads spin for a while
    return elapsed / calls


def time_ours(name: str, n: int) -> float:
    argv = ["bin/linalg.test", "-test.run=^$", f"-test.bench=Kernels/{FLOAT64}/^{n}$/^{name}$", f"-test.benchtime={ROUND_SECONDS}s"]
    output = subprocess.run(argv, capture_output=True, text=True, check=True).stdout
    return float(re.findall(r"([\d.]+) ns/op", output)[0]) * 1e-9


def main() -> None:
    subprocess.run(["go", "test", "-c", "-o", "bin/linalg.test", "./internal/linalg"], check=True)
    for variable in ("SDLCPSOLVE_KERNEL", "OPENBLAS_CORETYPE"):
        print(f"{variable}={os.environ.get(variable, '')}")
    print("\n| Routine | n | Ours, ms | OpenBLAS, ms | Ratio |\n|---|--:|--:|--:|--:|")
    for n in ORDERS:
        for name, routine in openblas_routines(n).items():
            rounds = [(time_ours(name, n), time_openblas(routine)) for _ in range(ROUNDS)]
            ours, theirs = (min(side) for side in zip(*rounds))
            print(f"| {name} | {n} | {1e3 * ours:.3f} | {1e3 * theirs:.3f} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
