#!/usr/bin/env bash
# Installs the last commit's Python package in fresh virtual environments, from a wheel and from git URLs,
# and solves outside the checkout. NumPy and SciPy are those of $PYTHON, so nothing is downloaded.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "packaging/wheel.sh: failed at line $LINENO" >&2' ERR
set -E
unset SDLCPSOLVE_BINARY PYTHONPATH
cd "$scratch"

installs() {
	echo "-- $1"
	rm -rf venv
	"$python" -m venv --system-site-packages venv
	venv/bin/pip install --quiet --no-index "$1"
	venv/bin/python -c '
import sys, sdlcpsolve
assert sdlcpsolve.binary().startswith(sys.prefix), sdlcpsolve.binary()
assert abs(sdlcpsolve.solve([[1, 1]], [3], [1, 2], {"l": 2}).primal_objective - 3) < 1e-6'
	venv/bin/sdlcpsolve solve clone/examples/pentagon.dat-s | grep '^status  *optimal'
}

git clone --quiet "file://$checkout" clone
make -s -C clone wheel DIST="$scratch/dist" PLATFORMS="$(go env GOOS)/$(go env GOARCH)" PYTHON="$python"
installs dist/*.whl
grep -q github.com/spf13/cobra venv/lib/*/site-packages/sdlcpsolve-*.dist-info/NOTICES
installs "git+file://$scratch/clone"
installs "git+file://$scratch/clone#subdirectory=python"
