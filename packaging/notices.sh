#!/usr/bin/env bash
# Prints the licences of Go and of each module that is linked for $GOOS and $GOARCH.
set -euo pipefail
go=${GO:-go}

notices() {
	local name=$1 folder=$2 files
	files=$(find -H "$folder" -maxdepth 2 -type f \( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \
		-o -name PATENTS -o -path "$folder/licenses/*" \) ! -name '*.go' ! -path "$folder/testdata/*" | sort)
	if [[ -z $files ]]; then
		echo "notices.sh: $name has no licence file in $folder" >&2
		exit 1
	fi
	while read -r file; do
		printf '\n======== %s: %s\n\n' "$name" "${file#"$folder"/}"
		cat "$file"
	done <<<"$files"
}

echo "sdlcpsolve is linked with the software below, under these terms."
# The FreeType License, the one taken of the two that freetype offers, asks for this credit.
echo "It is based in part on the work of the FreeType Team, under the FreeType License."
notices "$("$go" env GOVERSION)" "$("$go" env GOROOT)"
"$go" list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/sdlcpsolve |
	sort -u | while read -r module folder; do notices "$module" "$folder"; done
