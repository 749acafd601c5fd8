#!/bin/sh
# usage: share.sh BINARY FOLDER
# Writes the man page and the shell completions where a share folder keeps them.
set -eu
umask 022
binary=$1 share=$2

write() {
	file=$share/$1
	shift
	mkdir -p "$(dirname "$file")"
	"$binary" "$@" >"$file"
}

write man/man1/sdlcpsolve.1 man
write bash-completion/completions/sdlcpsolve completion bash
write zsh/site-functions/_sdlcpsolve completion zsh
write fish/vendor_completions.d/sdlcpsolve.fish completion fish
