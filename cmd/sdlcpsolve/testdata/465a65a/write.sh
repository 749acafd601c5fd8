#!/usr/bin/env bash
# usage: write.sh BINARY
# Records what a release writes for the files in problems/. The other files were written once, by the
# release that this folder is named after, and must not change: another release gets a folder of its own.
set -euo pipefail
release=$(realpath "$1")
cd "$(dirname "$0")"
rm -rf answers proofs checkpoints points output
mkdir answers proofs checkpoints points output

# Codes 3 to 5 are verdicts.
run() { "$release" "$@" || (($? >= 3 && $? <= 5)); }

# checkpoint PROBLEM NAME FLAGS... stops two iterations before the end, and records what check makes of the point.
checkpoint() {
	local problem=problems/$1 point=checkpoints/$2 iterations
	shift 2
	iterations=$(run solve "$problem" "$@" --format json | sed -n 's/^  "iterations": \(.*\),/\1/p')
	run solve "$problem" "$@" --quiet --max-iter $((iterations - 2)) --checkpoint "$point.sol" >/dev/null
	run check "$problem" "$point.sol" --format json >"$point.json"
	echo "$point.sol $problem $*" | sed 's/ $//' >>checkpoints/runs.txt
}

for problem in problems/*; do
	name=${problem#*/}
	run solve "$problem" --quiet --solution-format csdp -o "answers/$name.sol" >/dev/null
	for format in json npz mat; do
		run solve "$problem" --quiet --solution-format $format -o "answers/$name.$format" >/dev/null
	done
	[[ $name == *.sdlcp ]] || run certify "$problem" --format json -o "proofs/$name.proof" >"proofs/$name.json"
	[[ $name =~ infeasible|unbounded|free|sdlcp ]] || checkpoint "$name" "$name"
done
checkpoint quadratic.sdlcp quadratic.sdlcp --order 1
checkpoint blocks.dat-s aho --order 2
checkpoint dual-min.cbf split --method split
checkpoint primal-max.cbf digits --order 1 --digits 40
for name in primal-max.cbf hermitian.mat; do
	run solve problems/$name --quiet --digits 40 --solution-format csdp -o answers/$name-40.sol >/dev/null
	run solve problems/$name --quiet --digits 40 -o answers/$name-40.json >/dev/null
done

"$release" bench problems/{blocks.dat-s,dual-infeasible.cbf,hermitian.mat,primal-max.cbf,quadratic.sdlcp} --quiet --order 1,4 --output bench.csv >/dev/null
# An interrupted batch leaves its point, far beyond 1e-8, under a name that --resume must find.
timeout --foreground -s INT 0.1 "$release" bench problems/dual-min.cbf --quiet --order 1 --digits 5000 \
	--checkpoint-dir points >/dev/null || (($? == 124))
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
certify.help certify --help
convert.help convert --help
csdp.help csdp --help
theta.help theta --help
sdpa.help sdpa --help
solve.json solve problems/blocks.dat-s --format json --order 4
solve-general.json solve problems/quadratic.sdlcp --format json
solve-conic.json solve problems/dual-min.cbf --format json
solve-split.json solve problems/sedumi.mat --format json --method split
solve-ray.json solve problems/primal-infeasible.cbf --format json
solve.csv solve problems/dual-min.cbf --format csv
check.json check problems/blocks.dat-s answers/blocks.dat-s.sol --format json
check-general.json check problems/quadratic.sdlcp answers/quadratic.sdlcp.npz --format json
check-conic.json check problems/hermitian.mat answers/hermitian.mat.mat --format json
check-ray.json check problems/dual-unbounded.cbf answers/dual-unbounded.cbf.json --format json
check-proof.json check problems/mantel.dat-s proofs/mantel.dat-s.proof --format json
certify.json certify problems/mantel.dat-s --format json -o scratch
certify-conic.json certify problems/primal-max.cbf --format json
certify-ray.json certify problems/sedumi-infeasible.mat --format json
info.json info problems/blocks.dat-s --format json --max-memory 1G
info-general.json info problems/quadratic.sdlcp --format json --max-memory 1G
info-primal.json info problems/primal-max.cbf --format json --max-memory 1G
info-dual.json info problems/hermitian.mat --format json --max-memory 1G
info-complex.json info problems/complex.dat-c --format json --max-memory 1G
bench.json bench problems/blocks.dat-s problems/dual-max.cbf missing.dat-s --format json
bench.csv bench problems/sedumi.mat --format csv
- solve problems/dual-min.cbf --show --report scratch
- solve problems/dual-min.cbf --method split --order 2
- check problems/dual-min.cbf proofs/dual-max.cbf.proof
- check problems/dual-min.cbf proofs/dual-min.cbf.proof --digits 20
- check problems/dual-min.cbf answers/dual-min.cbf.json --digits 20
- check problems/dual-min.cbf answers/primal-max.cbf.sol
- certify problems/quadratic.sdlcp
- convert problems/hermitian.mat - --to cbf
- convert problems/hermitian.mat - --to complex
- convert problems/primal-max.cbf scratch --to mat
- convert problems/dual-max.cbf - --to sparse
- csdp problems/dual-min.cbf
END
rm scratch
