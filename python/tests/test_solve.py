import os
import signal
import subprocess
import sys
import time
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import sdlcpsolve

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def least_eigenvalue(matrix, key="s", **options):
    n = len(matrix)
    return sdlcpsolve.solve([np.eye(n).ravel()], [1], np.ravel(matrix, order="F"), {key: [n]}, **options)


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csc_array, scipy.sparse.coo_matrix])
@pytest.mark.parametrize("m", [4, 9])
def test_a_linear_program_agrees_with_scipy(form, m):
    rng = np.random.default_rng(m)
    A, c = rng.normal(size=(m, 9)), rng.uniform(size=9)
    b = A @ rng.uniform(size=9)
    want, got = scipy.optimize.linprog(c, A_eq=A, b_eq=b), sdlcpsolve.solve(form(A), b, c, {"l": 9})
    assert got.status == "optimal" and got.primal_objective == pytest.approx(want.fun, abs=1e-6)
    assert got.x == pytest.approx(want.x, abs=1e-5)
    assert got.z == pytest.approx(c - A.T @ got.y, abs=1e-6)


def test_every_cone_has_its_place():
    # x = (f, l, q0 q1 q2, r0 r1 r2, S, H), with f = −1, l = 2, q = (·, 3, 4), r = (·, 1, 2), S_01 = 1 and H_01 = i.
    rows = np.zeros((9, 16), dtype=complex)
    for row, column in enumerate([0, 1, 3, 4, 6, 7, 9]):
        rows[row, column] = 1
    rows[7, 14], rows[8, 14] = 1, -1j
    c = [1, 1, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1]
    got = sdlcpsolve.solve(rows, [-1, 2, 3, 4, 1, 2, 1, 0, 1], c, {"f": 1, "l": 1, "q": [3], "r": [3], "s": [2], "h": [2]})
    assert got.primal_objective == pytest.approx(-1 + 2 + 5 + 2 + 2 + 2, abs=1e-6)
    assert got.X[0].dtype == float and got.X[0] == pytest.approx(np.ones((2, 2)), abs=1e-4)
    assert got.X[1] == pytest.approx(np.array([[1, 1j], [-1j, 1]]), abs=1e-4)


def test_a_hermitian_matrix():
    rng = np.random.default_rng(1)
    matrix = rng.normal(size=(4, 4)) + 1j * rng.normal(size=(4, 4))
    matrix += matrix.conj().T
    values, vectors = np.linalg.eigh(matrix)
    got = least_eigenvalue(matrix, "h")
    assert got.y == pytest.approx(values[:1], abs=1e-6)
    assert got.X[0] == pytest.approx(np.outer(vectors[:, 0], vectors[:, 0].conj()), abs=1e-4)


def test_digits_come_as_decimals():
    with localcontext() as context:
        context.prec = 60
        want = 1 - Decimal(2).sqrt()
        for options in {"digits": 40}, {"tol": 1e-40}, {"tol": Decimal("1e-400")}:
            got = least_eigenvalue([[2, 1], [1, 0]], **options)
            assert max(abs(got.primal_objective - want), abs(got.y[0] - want), abs(got.X[0].trace() - 1)) < 1e-39
        got = least_eigenvalue([[2, 1j], [-1j, 0]], "h", digits=40)
        assert abs(got.X[0][0, 1].imag + Decimal(2).sqrt() / 4) < 1e-19
    assert isinstance(least_eigenvalue([[2, 1], [1, 0]], digits=10).primal_objective, float)


def test_certificates():
    got = sdlcpsolve.solve([[1, 1]], [-1], [0, 0], {"l": 2})
    assert (got.status, got.primal_objective, got.dimacs) == ("primal_infeasible", None, None)
    assert got.y == pytest.approx([-1])
    got = sdlcpsolve.solve([[1, -1]], [0], [-1, 0], {"l": 2})
    assert got.status == "dual_infeasible" and got.x == pytest.approx([1, 1])


def test_no_equations():
    assert sdlcpsolve.solve([], [], [1, 2], {"l": 2}).x == pytest.approx([0, 0], abs=1e-7)


def test_each_kind_of_file():
    got = sdlcpsolve.solve_file(EXAMPLES / "pentagon.dat-s", order=4)
    assert got.report["method"] == "aho" and got.Y[0].sum() == pytest.approx(5 ** 0.5) and got.X[0].shape == (5, 5)
    assert sdlcpsolve.solve_file(str(EXAMPLES / "distance.cbf")).x == pytest.approx([2, 1.2, 1.6], abs=1e-6)
    got = sdlcpsolve.solve_file(EXAMPLES / "lcp.sdlcp", digits=20)
    assert got.status == "optimal" and abs(got.X[0] @ got.Y[0]) < 1e-19


def test_only_verbose_prints(capsys):
    assert least_eigenvalue(np.eye(3), max_iter=None, no_presolve=False).status == "optimal"
    assert capsys.readouterr().out == ""
    assert sdlcpsolve.solve_file(EXAMPLES / "pentagon.dat-s", verbose=True, max_iter=1).status == "iteration_limit"
    assert "iteration_limit" in capsys.readouterr().out


@pytest.mark.parametrize("change, kind, message", [
    ({"K": {"l": 3}}, ValueError, "c has 2 entries, but K describes 3"),
    ({"K": {"ep": 2}}, ValueError, "no key 'ep'"),
    ({"K": {"l": 1.5}}, ValueError, "whole numbers"),
    ({"A": [[1], [1]]}, ValueError, "A is 2 by 1"),
    ({"b": [np.nan]}, ValueError, "b has an entry that is NaN"),
    ({"b": [Decimal("NaN")]}, ValueError, "b has an entry that is NaN"),
    ({"b": [10 ** 400]}, ValueError, "beyond 1.8e308"),
    ({"A": [[1, None]]}, TypeError, "A has an entry of the type NoneType"),
    ({"c": np.eye(2)}, ValueError, "must be a vector"),
    ({"max_iters": 3}, TypeError, "no option max_iters"),
    ({"order": 0}, ValueError, "order.*positive"),
    ({"start": "missing"}, sdlcpsolve.Error, "missing"),
])
def test_refusals(change, kind, message):
    with pytest.raises(kind, match=message):
        sdlcpsolve.solve(**{"A": [[1, 1]], "b": [1], "c": [1, 2], "K": {"l": 2}, **change})


def test_a_file_gives_its_warnings_and_errors(tmp_path):
    path = tmp_path / "-odd name"
    path.write_text("1\n1\n1\n1 2\n1 1 1 1 1\n")
    with pytest.warns(sdlcpsolve.SolverWarning, match="line 4"):
        sdlcpsolve.solve_file(path)
    path.write_text("1\n1\n1\n1\n1 1 1 2 1\n")
    with pytest.raises(sdlcpsolve.Error, match="line 5"):
        sdlcpsolve.solve_file(path)


def test_a_missing_binary(monkeypatch):
    monkeypatch.setenv("SDLCPSOLVE_BINARY", "/no/such/program")
    with pytest.raises(sdlcpsolve.Error, match="cannot run /no/such/program"):
        least_eigenvalue([[1]])


@pytest.mark.skipif(os.name == "nt", reason="it needs signals")
def test_ctrl_c_leaves_nothing_behind(tmp_path):
    script = "import sys, sdlcpsolve; sdlcpsolve.solve_file(sys.argv[1], digits=20000, order=1, verbose=True)"
    python = subprocess.Popen(
        [sys.executable, "-c", script, EXAMPLES / "petersen.dat-s"], env={**os.environ, "TMPDIR": str(tmp_path)},
        stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    python.stdout.readline()
    time.sleep(0.1)
    python.send_signal(signal.SIGINT)
    assert b"KeyboardInterrupt" in python.communicate(timeout=60)[1]
    with pytest.raises(ProcessLookupError):
        os.killpg(python.pid, 0)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(os.name == "nt", reason="it needs signals")
@pytest.mark.parametrize("send", [os.kill, getattr(os, "killpg", None)], ids=["notebook", "terminal"])
def test_ctrl_c_keeps_a_checkpoint(tmp_path, send):
    script = "import sys, sdlcpsolve; sdlcpsolve.solve_file(sys.argv[1], digits=3000, order=1, checkpoint=sys.argv[2], progress=lambda row: print(flush=True))"
    python = subprocess.Popen(
        [sys.executable, "-c", script, EXAMPLES / "petersen.dat-s", tmp_path / "saved"],
        stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    python.stdout.readline()
    send(python.pid, signal.SIGINT)
    assert b"KeyboardInterrupt" in python.communicate(timeout=60)[1]
    assert sdlcpsolve.solve_file(EXAMPLES / "petersen.dat-s", start=tmp_path / "saved").status == "optimal"


def test_progress_gets_each_iteration():
    rows = []
    got = least_eigenvalue([[2, 1], [1, 0]], progress=rows.append)
    assert [int(row["iteration"]) for row in rows] == list(range(1, got.iterations + 1))
    assert float(rows[-1]["primal_objective"]) == pytest.approx(1 - 2 ** 0.5)


def test_exact_complex_data():
    third = Decimal("0." + "3" * 50)
    got = sdlcpsolve.solve([[0, 0, sdlcpsolve.ComplexDecimal(Decimal(0), third), 0]], [1], [1, 0, 0, 1], {"h": [2]}, digits=45)
    assert abs(Fraction(got.X[0][0, 1].imag) + 1 / Fraction(third)) < 1e-40
