#!/usr/bin/env bash
# Builds and runs the program of docs/library.md, from a module outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD page=$PWD/docs/library.md module=github.com/sdlcpsolve/sdlcpsolve go=${GO:-go}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

sed -n '/^```go$/,/^```$/{/^```/!p;}' "$page" >main.go
"$go" mod init example.org/eigenvalue
"$go" mod edit -replace "$module=$checkout" -require "$module@v0.0.0"
# With the checkout's checksums, the module cache is enough.
cp "$checkout/go.sum" .
printed=$("$go" run -mod=mod -trimpath .)
echo "$printed"
grep -qF "It prints \`$printed\`" "$page" || {
	echo "packaging/library.sh: docs/library.md says that the program prints something else" >&2
	exit 1
}
