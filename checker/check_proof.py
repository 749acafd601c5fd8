#!/usr/bin/env python3
"""usage: check_proof.py PROBLEM.dat-s PROOF

Verifies, in exact arithmetic, a proof from `sdlcpsolve certify` about the pair of problems

    minimise c·x  with X = Σ x_i F_i − F_0 ⪰ 0,        maximise F_0•Y  with F_i•Y = c_i and Y ⪰ 0.

For feasible x and Y, c·x − F_0•Y = X•Y ≥ 0. So c·x bounds both optima from above, and F_0•Y from below.
"""
from __future__ import annotations

import sys
from fractions import Fraction
from math import isqrt

Matrix = dict[tuple[int, int], Fraction]  # by (row, column), from 1, with row ≤ column
Ties = dict[int, dict[int, Fraction]]  # a row, as a combination of others
ZERO, PRIME, BASE = Fraction(0), 2**55 - 55, 2**31 - 1
SEMIDEFINITE, NONNEGATIVE, SECOND_ORDER = range(3)
SPARE_BITS = 8  # beyond the proof's, as the scales and the margin here may be a little coarser than its author's


def require(holds: object, what: str) -> None:
    if not holds:
        sys.exit("NOT PROVEN: " + what)


def residue(v: Fraction) -> int:  # modulo the prime, which has no inverse and so is left out of a denominator
    while v.denominator % PRIME == 0:
        v *= PRIME
    return v.numerator * pow(v.denominator, -1, PRIME)


def is_semidefinite(a: Matrix, n: int, ties: Ties, bits: int) -> bool:
    def at(i: int, j: int) -> Fraction:
        return a.get((min(i, j), max(i, j)), ZERO)

    # If each tied row is a combination of kept rows, then a = W·Z·Wᵀ, where Z is a on the kept rows.
    kept = [i for i in range(1, n + 1) if i not in ties]
    for i, tie in ties.items():
        if tie.keys() - kept or any(at(i, j) != sum(w * at(k, j) for k, w in tie.items()) for j in range(1, n + 1)):
            return False
    # Z, scaled and cut to whole numbers, is L·Lᵀ + R. Each division leaves less than L[j][j] ≤ 2^bits, so off its diagonal R is
    # at most 2^bits + 1, cut included. On its diagonal it is at least the margin. So R is diagonally dominant, and Z ≻ 0.
    scale = {i: Fraction(2)**(bits - (at(i, i).numerator.bit_length() - at(i, i).denominator.bit_length() + 2) // 2) for i in kept}
    margin, L = n * (2**bits + 1), list[list[int]]()
    for i in kept:
        row = list[int]()
        for j, other in zip(kept, L):
            row.append((at(i, j) * scale[i] * scale[j] // 1 - sum(u * v for u, v in zip(row, other))) // other[-1])
        pivot = at(i, i) * scale[i]**2 // 1 - margin - sum(u * u for u in row)
        if not 0 < pivot <= 4**bits:
            return False
        L.append(row + [isqrt(pivot)])
    return True


def main(problem_path: str, proof_path: str) -> None:
    with open(problem_path, encoding="utf-8-sig", errors="replace") as file:
        lines = [line.translate(str.maketrans("{}(),", "     ")).split() for line in file if line.strip()[:1] not in '"*']
    with open(proof_path, encoding="utf-8-sig") as file:
        proof = [line.split() for line in file if line.strip()]
    m, sizes = int(lines[0][0]), [int(size) for size in lines[2][:int(lines[1][0])]]
    c = [Fraction(cost) for cost in lines[3][:m]]
    entries = [line[:5] for line in lines[4 if m else 3:] if Fraction(line[4])]
    F = {(int(k), int(b), min(int(i), int(j)), max(int(i), int(j))): Fraction(v) for k, b, i, j, v in entries}
    require((len(sizes), len(c), len(F)) == (int(lines[1][0]), m, len(entries)), "the problem has too few sizes or costs, or an entry twice")
    require(all(0 <= k <= m and b > 0 < i and j <= abs(sizes[b - 1]) and (i == j or sizes[b - 1] > 0) for k, b, i, j in F), "an entry is out of place")

    # An arrow [t, uᵀ; u, t·I] is semidefinite just when t ≥ ‖u‖. Such a block becomes the vector (t, u).
    cones = {int(b) for line in proof if line[0] == "cones" for b in line[1:]}
    vectors = {(k, b, j, j) if b in cones else (k, b, i, j): v for (k, b, i, j), v in F.items() if i == 1 or b not in cones}
    arrows = {(k, b, 1, j): v for (k, b, _, j), v in vectors.items() if b in cones}
    arrows |= {(k, b, i, i): v for (k, b, _, j), v in arrows.items() if j == 1 for i in range(1, sizes[b - 1] + 1)}
    require(arrows == {place: v for place, v in F.items() if place[1] in cones}, "a cone is no arrow")
    F = vectors

    # The fingerprint and the seal only catch slips: the wrong problem, or a changed digit.
    kinds = [SECOND_ORDER if b in cones else NONNEGATIVE if size < 0 else SEMIDEFINITE for b, size in enumerate(sizes, 1)]
    data = F | {(k, 0, 0, 0): v for k, v in enumerate(c, 1)} | {(kinds[b], b + 1, 0, 0): Fraction(abs(n)) for b, n in enumerate(sizes)}
    fingerprint = sum(residue(v) * (((k * BASE + b) * BASE + i) * BASE + j)**3 for (k, b, i, j), v in data.items())
    seal = int.from_bytes("".join(word + " " for line in proof[:-1] for word in line).encode(), "big")
    require(proof[:2] == [["sdlcpsolve-proof", "1"], ["problem", str(fingerprint % PRIME)]], "this is no proof about that problem")
    require(proof[-1] == ["seal", str(seal % PRIME)], "the proof has been altered")

    starts, theorems = [at for at, line in enumerate(proof) if line[0] in ("point", "ray", "seal")], []
    for start, end in zip(starts, starts[1:]):
        kind, side, bits = proof[start]
        x, blocks, ties = list[Fraction](), list[Matrix](), [dict[int, dict[int, Fraction]]() for _ in sizes]
        for keyword, *words in proof[start + 1:end]:
            if keyword == "values":
                x = [Fraction(word) for word in words]
            elif keyword == "block":
                blocks, i = blocks + [{}], 0
            elif keyword == "row":
                i += 1
                blocks[-1] |= {(i - back, i): Fraction(word) for back, word in enumerate(reversed(words))}
            else:
                ties[int(words[0]) - 1][int(words[1])] = {int(row): Fraction(w) for row, w in zip(words[2::2], words[3::2])}
        if side == "x":
            factors, blocks = [Fraction(-1 if kind == "point" else 0)] + x, [{} for _ in sizes]
            for (k, b, i, j), v in F.items():
                blocks[b - 1][i, j] = blocks[b - 1].get((i, j), ZERO) + factors[k] * v
            value = sum((cost * factors[k] for k, cost in enumerate(c, 1)), ZERO)
            require(kind == "point" or value < 0, "the ray x does not lower the cost")
            theorems.append(f"optimum <= {value} <= {-(-value * 10**12 // 1)}e-12" if kind == "point" else "no Y is feasible")
        else:
            products = [ZERO] * (m + 1)
            for (k, b, i, j), v in F.items():
                products[k] += (1 if i == j else 2) * v * blocks[b - 1].get((i, j), ZERO)
            require(products[1:] == (c if kind == "point" else [ZERO] * m), "Y misses an equation")
            require(kind == "point" or products[0] > 0, "the ray Y does not raise the objective")
            theorems.append(f"optimum >= {products[0]} >= {products[0] * 10**12 // 1}e-12" if kind == "point" else "no x is feasible")
        for b, n in enumerate(abs(size) for size in sizes):
            t, *u = [blocks[b].get((i, i), ZERO) for i in range(1, n + 1)]
            if kinds[b] == SEMIDEFINITE:
                holds = is_semidefinite(blocks[b], n, ties[b], int(bits) + SPARE_BITS)
                require(holds, f"block {b + 1} on the side of {side} is not shown to be semidefinite")
            else:
                holds = t >= 0 and (t * t >= sum(v * v for v in u) if kinds[b] == SECOND_ORDER else min(u, default=0) >= 0)
                require(holds, f"block {b + 1} is outside its cone")
    require(theorems, "the proof is empty")
    print("\n".join("PROVEN: " + theorem for theorem in theorems))


if __name__ == "__main__":
    getattr(sys, "set_int_max_str_digits", int)(0)  # lifts the limit on long numbers, in a Python that has one
    require(len(sys.argv) == 3, "usage: check_proof.py PROBLEM.dat-s PROOF")
    main(sys.argv[1], sys.argv[2])
