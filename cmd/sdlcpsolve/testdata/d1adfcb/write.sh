#!/usr/bin/env bash
# usage: write.sh BINARY
# Records what a release writes, in this folder. Its files were written once, by the
# release that it is named after, and must not change: another release gets a folder of its own.
set -euo pipefail
release=$(realpath "$1")
cd "$(dirname "$0")"
examples=../../../../examples
mkdir -p output points

"$release" convert $examples/pentagon.dat-s pentagon.dat-s
"$release" convert $examples/pentagon.dat-s pentagon.sdlcp
"$release" convert $examples/correlation.sdlcp correlation.sdlcp
# No x has x ≥ 1 and −x ≥ 0, and −x has no minimum over x ≥ 0.
printf '%s\n' 1 1 -2 1 '0 1 1 1 1' '1 1 1 1 1' '1 1 2 2 -1' >infeasible.dat-s
printf '%s\n' 1 1 -1 -1 '1 1 1 1 1' >unbounded.dat-s

"$release" solve pentagon.dat-s --quiet -o pentagon.sol
"$release" solve pentagon.dat-s --quiet --digits 40 -o pentagon-40.sol
"$release" solve correlation.sdlcp --quiet -o correlation.sol
"$release" solve pentagon.dat-s --quiet --order 1 --max-iter 5 --checkpoint checkpoint.sol || (($? == 5))
"$release" bench correlation.sdlcp pentagon.dat-s --quiet --order 1,4 --output bench.csv
# An interrupted batch leaves its point, far beyond 1e-8, under a name that --resume must find.
timeout --foreground -s INT 0.05 "$release" bench pentagon.dat-s --quiet --order 1 --digits 20000 \
	--checkpoint-dir points || (($? == 124))
ls points/*.sol

# Each line of runs.txt is an exit code, a file of output or -, and the arguments.
while read -r output arguments; do
	target=output/$output code=0
	[[ $output != - ]] || target=/dev/null
	# shellcheck disable=SC2086
	"$release" $arguments >"$target" 2>/dev/null </dev/null || code=$?
	echo "$code $output $arguments"
done >runs.txt <<'END'
root.help --help
solve.help solve --help
bench.help bench --help
info.help info --help
check.help check --help
convert.help convert --help
man.help man --help
csdp.help csdp --help
sdpa.help sdpa --help
solve.json solve pentagon.dat-s --format json --order 4
solve-general.json solve correlation.sdlcp --format json
solve.csv solve pentagon.dat-s --format csv
check.json check pentagon.dat-s checkpoint.sol --format json
check-general.json check correlation.sdlcp correlation.sol --format json
info.json info pentagon.dat-s --format json --max-memory 1G
info-general.json info correlation.sdlcp --format json --max-memory 1G
bench.json bench pentagon.dat-s missing.dat-s --format json
bench.csv bench pentagon.dat-s --format csv
- --version
- completion bash
- solve missing.dat-s
- solve pentagon.dat-s --max-memory 1K
- solve pentagon.dat-s --order 0
- solve pentagon.dat-s --order 65
- solve correlation.sdlcp --method fast
- solve infeasible.dat-s
- solve unbounded.dat-s
- solve pentagon.dat-s --max-iter 1
- check pentagon.dat-s pentagon.sol
- check pentagon.dat-s pentagon.sol --digits 20
- check pentagon.dat-s pentagon-40.sol --digits 40
- check pentagon.dat-s correlation.sol
- convert correlation.sdlcp - --to sparse
- convert pentagon.dat-s - --to dense
- csdp
- csdp missing.dat-s
- csdp pentagon.dat-s
- csdp infeasible.dat-s
- csdp unbounded.dat-s
- csdp pentagon.dat-s scratch.sol pentagon.sol
- csdp pentagon.dat-s scratch.sol missing.sol
- sdpa
- sdpa infeasible.dat-s scratch.sol
- sdpa_dd pentagon.dat-s scratch.sol
- sdpa_gmp -ds pentagon.dat-s -o scratch.sol -is pentagon.sol
END
rm scratch.sol
