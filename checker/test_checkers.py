"""Both checkers accept what certify proves, and refuse it once a digit is changed."""
import importlib.util
import os
import random
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent / "examples"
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


def test_a_tie_to_a_row_outside_the_block():
    one = checker.Fraction(1)
    assert not checker.is_semidefinite({(1, 1): -one, (1, 2): -one}, 1, {1: {2: one}}, 62)
