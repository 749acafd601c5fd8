#!/usr/bin/env bash
# Solves a problem outside the checkout with each way to get the last commit:
# a clone, an installation, a binary archive, and a source archive without git.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD commit=$(git rev-parse --short=12 HEAD)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "packaging/test.sh: failed at line $LINENO" >&2' ERR
set -E
cd "$scratch"

# The max-cut relaxation of the Petersen graph has the value 12.5.
solves() {
	"$1" --version | grep "commit $commit, kernel"
	"$1" solve "$2/examples/petersen.dat-s" --format json |
		grep -E '"primal_objective": ?(12\.5|12\.499999)' >/dev/null
}

has_share() {
	grep -q '^\.SS sdlcpsolve solve' "$1/share/man/man1/sdlcpsolve.1"
	bash -n "$1/share/bash-completion/completions/sdlcpsolve"
	grep -q '^#compdef sdlcpsolve' "$1/share/zsh/site-functions/_sdlcpsolve"
	grep -q '^complete -c sdlcpsolve' "$1/share/fish/vendor_completions.d/sdlcpsolve.fish"
}

echo "-- a clone, installed"
git clone --quiet "file://$checkout" clone
make -s -C clone install DESTDIR="$scratch/root" PREFIX=/opt
solves root/opt/bin/sdlcpsolve clone
has_share root/opt
[[ $(ls root/opt/bin) == sdlcpsolve ]]
make -s -C clone install DESTDIR="$scratch/root" PREFIX=/opt LINKS=csdp
root/opt/bin/csdp clone/examples/petersen.dat-s | grep 'Success: SDP solved'

echo "-- the archive for this machine"
make -s -C clone dist DIST="$scratch/dist" PLATFORMS="$(go env GOOS)/$(go env GOARCH)"
(cd dist && shasum -a 256 --check SHA256SUMS)
mkdir binary
tar -C binary --strip-components=1 -xzf dist/*.tar.gz
solves binary/bin/sdlcpsolve binary
has_share binary
grep -q 'The sdlcpsolve authors' binary/LICENSE
grep -q github.com/spf13/cobra binary/NOTICES

echo "-- a source archive"
git -C clone archive --prefix=source/ HEAD | tar -xf -
make -s -C source
solves source/bin/sdlcpsolve source
