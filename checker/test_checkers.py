"""Both checkers accept what certify proves, and refuse it once a digit is changed. No false proof passes the one in Python."""
import importlib.util
import os
import random
import re
import subprocess
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent / "examples"
STORED = HERE.parent / "internal" / "check" / "proof" / "testdata"
BINARY = os.environ.get("SDLCPSOLVE_BINARY", "sdlcpsolve")
spec = importlib.util.spec_from_file_location("check_proof", HERE / "check_proof.py")
checker = importlib.util.module_from_spec(spec)
spec.loader.exec_module(checker)

PROBLEMS = {
    **{name: (EXAMPLES / name).read_text() for name in ("pentagon.dat-s", "lovasz-petersen.dat-s", "mantel.dat-s", "squares.dat-s", "distance.cbf")},
    "no x": "1\n1\n2\n0\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 -1\n",
    "no Y": "1\n1\n2\n-1\n1 1 1 1 1\n1 1 2 2 3\n",
}


def run(*arguments):
    return subprocess.run([BINARY, *map(str, arguments)], capture_output=True).returncode


def in_python(problem, proof):
    try:
        checker.main(problem, proof)
    except (SystemExit, ValueError, IndexError, ZeroDivisionError):
        return False
    return True


@pytest.fixture(params=PROBLEMS)
def files(request, tmp_path):
    """The problem, the same in sparse SDPA with no comments, and its proof."""
    problem, sparse, proof = tmp_path / "problem", tmp_path / "sparse.dat-s", tmp_path / "proof"
    problem.write_text(PROBLEMS[request.param])
    assert run("convert", problem, sparse) == 0 and run("certify", problem, "-o", proof) in (0, 3, 4)
    assert run("check", problem, proof) in (0, 3, 4) and in_python(sparse, proof)
    return problem, sparse, proof


def altered(text):
    places = [match.start() for match in re.finditer(r"\d", text)]
    for at in random.Random(1).sample(places, min(40, len(places))):
        yield text[:at] + str((int(text[at]) + 1) % 10) + text[at + 1:]


def sealed(text):
    body = text[:text.rindex("seal")]
    return f"{body}seal {int.from_bytes(''.join(word + ' ' for word in body.split()).encode(), 'big') % checker.PRIME}\n"


def test_a_digit_of_the_proof(files):
    problem, sparse, proof = files
    for text in altered(proof.read_text()):
        proof.write_text(text)
        assert run("check", problem, proof) == 1 and not in_python(sparse, proof), text


def test_a_digit_of_the_problem(files):
    _, sparse, proof = files
    for text in altered(sparse.read_text()):
        sparse.write_text(text)
        assert run("check", sparse, proof) == 1 and not in_python(sparse, proof), text


def test_with_a_new_seal_the_mathematics_decides(files):
    """Some changes leave a true proof. The checkers agree on which, and refuse the rest."""
    problem, sparse, proof = files
    original, verdicts = proof.read_text(), []
    start = re.search(r"^(point|ray)", original, re.MULTILINE).start()
    for text in altered(original[start:original.rindex("seal")]):
        proof.write_text(sealed(original[:start] + text + "seal"))
        verdicts.append(in_python(sparse, proof))
        assert verdicts[-1] == (run("check", problem, proof) != 1), text
    assert not all(verdicts) or "ray x" in original


def conditions() -> Iterator[object]:
    """The cases that internal/check/proof puts to the other checker."""
    given = {}
    for number, line in enumerate((STORED / "conditions.txt").read_text(encoding="utf-8").splitlines(), 1):
        verdict, _, text = line.partition(": ")
        if verdict in ("data", "head"):
            given[verdict] = text
        elif line and not line.startswith("#"):
            yield pytest.param(given["data"], given["head"] + ";" + text, verdict, id=f"line {number}")


def written(folder: Path, data: str, lines: str) -> tuple[Path, Path]:
    """A problem and a sealed proof, from texts with ";" between their lines."""
    (folder / "problem").write_text(data.replace(";", "\n"))
    (folder / "proof").write_text(sealed(f"sdlcpsolve-proof 1;{lines};seal".replace(";", "\n")))
    return folder / "problem", folder / "proof"


@pytest.mark.parametrize("data, lines, verdict", list(conditions()))
def test_each_condition(data: str, lines: str, verdict: str, tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    paths = written(tmp_path, data, lines)
    faults = {"cone": "block", "equation": "misses an equation", "objective": "the ray", "fingerprint": "about that problem"}
    if verdict in faults:
        with pytest.raises(SystemExit, match=faults[verdict]):
            checker.main(*paths)
    elif verdict == "refused":
        assert not in_python(*paths)
    else:
        checker.main(*paths)
        on_x, theorem = " x " in lines, capsys.readouterr().out
        if verdict == "ray":
            assert theorem == f"PROVEN: no {'Y' if on_x else 'x'} is feasible\n"
        else:
            _, _, sign, exact, _, outwards = theorem.split()
            assert (sign, exact) == ("<=" if on_x else ">=", verdict.split()[1])
            assert 0 <= (Fraction(outwards) - Fraction(exact)) * (1 if on_x else -1) < 1e-12


@pytest.mark.parametrize("data, lines, fault", [
    ("0; 2; 1; 0 1 1 1 1", "", "too few"),
    ("2; 1; 1; 1; 0 1 1 1 1", "", "too few"),
    ("0; 1; 2; 0 1 1 2 1; 0 1 2 1 1", "", "an entry twice"),
    ("0; 1; 2; -1 1 1 1 1", "", "out of place"),
    ("0; 1; 2; 1 1 1 1 1", "", "out of place"),
    ("0; 1; 2; 0 0 1 1 1", "", "out of place"),
    ("0; 1; 2; 0 1 0 1 1", "", "out of place"),
    ("0; 1; 2; 0 1 1 3 1", "", "out of place"),
    ("0; 1; -2; 0 1 1 2 1", "", "out of place"),
    ("0; 1; 3; 0 1 2 3 1", "cones 1", "no arrow"),
    ("0; 1; 3; 0 1 1 1 1; 0 1 2 2 1", "cones 1", "no arrow"),
    ("0; 1; 2; 0 1 1 1 1; 0 1 2 2 2", "cones 1", "no arrow"),
    (*next(re.finditer(r"data: (.*)\nhead: (.*)", (STORED / "conditions.txt").read_text(encoding="utf-8"))).groups(), "empty"),
])
def test_what_the_python_checker_reads_for_itself(data: str, lines: str, fault: str, tmp_path: Path) -> None:
    with pytest.raises(SystemExit, match=fault):
        checker.main(*written(tmp_path, data, lines))
