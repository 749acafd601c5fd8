#!/usr/bin/env bash
# usage: dist.sh FOLDER VERSION LDFLAGS OS/ARCH...
# Builds an archive for each platform, and their checksums. `make dist` runs it, after building for the host.
set -euo pipefail
mkdir -p "$1"
dist=$(cd "$1" && pwd) version=$2 ldflags=$3
shift 3
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

archives=()
for platform; do
	export GOOS=${platform%/*} GOARCH=${platform#*/}
	name=sdlcpsolve-$version-$GOOS-$GOARCH
	root=$stage/$name
	mkdir -p "$root/bin"
	CGO_ENABLED=0 "${GO:-go}" build -trimpath -ldflags "-s -w $ldflags" -o "$root/bin/" ./cmd/sdlcpsolve
	packaging/share.sh bin/sdlcpsolve "$root/share"
	packaging/notices.sh >"$root/NOTICES"
	cp -R LICENSE README.md docs examples "$root"
	# The docs link to the tables of results.
	tar -cf - benchmarks/*/*.md | tar -C "$root" -xf -
	mkdir "$root/checker" "$root/cluster" "$root/matlab"
	cp checker/check_proof.py "$root/checker"
	cp matlab/sdlcpsolve.m "$root/matlab"
	cp cluster/*.sbatch cluster/parallel.sh "$root/cluster"

	if [[ $GOOS == windows ]]; then
		archive=$name.zip
		(cd "$stage" && zip -qrX - "$name") >"$dist/$archive"
	else
		archive=$name.tar.gz
		tar -C "$stage" --owner=0 --group=0 -czf "$dist/$archive" "$name"
	fi
	archives+=("$archive")
done

cd "$dist"
shasum -a 256 "${archives[@]}" | tee SHA256SUMS
