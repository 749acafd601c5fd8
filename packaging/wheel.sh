#!/usr/bin/env bash
# Installs the last commit's Python package in fresh virtual environments, in each way that docs/python.md lists,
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

# installs HOME ARGUMENT... gives pip the arguments, and expects the package and its binary under HOME.
installs() {
	local home=$1
	shift
	echo "-- $*"
	rm -rf venv
	"$python" -m venv --system-site-packages venv
	venv/bin/pip install --quiet --no-index --no-cache-dir "$@"
	venv/bin/python - "$home" "$version" <<-'PYTHON'
		import importlib.metadata, pathlib, sys, sdlcpsolve
		for path in sdlcpsolve.__file__, sdlcpsolve.binary():
		    assert pathlib.Path(path).resolve().is_relative_to(pathlib.Path(sys.argv[1]).resolve()), path
		assert importlib.metadata.version("sdlcpsolve") == sys.argv[2]
		assert abs(sdlcpsolve.solve([[1, 1]], [3], [1, 2], {"l": 2}).primal_objective - 3) < 1e-6
	PYTHON
	venv/bin/sdlcpsolve --version | grep "commit $commit,"
	venv/bin/sdlcpsolve solve clone/examples/pentagon.dat-s | grep '^status  *optimal'
}

git clone --quiet "file://$checkout" clone
# A known time gives a known version: public, in UTC, and without the leading zeros that PEP 440 drops.
GIT_COMMITTER_DATE=2031-02-03T05:05:06+01:00 git -C clone -c user.name=test -c user.email=test@example.org \
	commit --quiet --no-gpg-sign --allow-empty --message "Set the time"
version=2031.2.3.40506 commit=$(git -C clone rev-parse --short=12 HEAD)

make -s -C clone wheel sdist DIST="$scratch/dist" PLATFORMS="$(go env GOOS)/$(go env GOARCH)" PYTHON="$python"
installs venv dist/sdlcpsolve-"$version"-*.whl
grep -q github.com/spf13/cobra venv/lib/*/site-packages/sdlcpsolve-*.dist-info/NOTICES
installs venv "dist/sdlcpsolve-$version.tar.gz"
tar -xzOf "dist/sdlcpsolve-$version.tar.gz" "sdlcpsolve-$version/PKG-INFO" | cmp - venv/lib/*/site-packages/sdlcpsolve-*.dist-info/METADATA
installs venv "git+file://$scratch/clone"
installs venv "git+file://$scratch/clone#subdirectory=python"
installs clone --editable ./clone
[[ -z $(git -C clone status --porcelain) ]]
