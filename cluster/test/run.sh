#!/usr/bin/env bash
# Runs the recipes for real. `make test-cluster` builds bin/ first. Needs root, for Slurm.
set -euo pipefail

# Slurm listens on the address of the host's name. Namespaces of our own make
# that 127.0.0.1, and leave no other network to reach.
if [[ ${1:-} != --isolated ]]; then
	exec unshare --net --uts "$0" --isolated
fi
hostname localhost
ip link set lo up
# The resolver takes IPv4 for absent while 127.0.0.1 is the only address.
ip address add 127.0.0.2/8 dev lo

cluster=$(cd "$(dirname "$0")/.." && pwd)
PATH=$cluster/../bin:$PATH
scratch=$(mktemp -d)
# munged insists that everyone can reach its socket.
chmod 755 "$scratch"
source "$cluster/test/slurm.sh"
trap 'stop_slurm; rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
	tail -n 20 "$scratch"/*.log "$scratch"/*.csv >&2 || true
	echo "FAIL: $*" >&2
	exit 1
}

# await WHAT COMMAND... polls until the command succeeds.
await() {
	local what=$1 deadline=$((SECONDS + 300))
	shift
	until "$@" 2>/dev/null; do
		((SECONDS < deadline)) || { echo "gave up waiting for $what" >&2 && return 1; }
		sleep 0.2
	done
}

# require_complete CSV: each problem is there once, and is optimal.
require_complete() {
	diff <(awk -F, 'NR > 1 { print $1, $6 }' "$1" | sort) \
		<(ls problems | sed 's/\.dat-s$/ optimal/' | sort) || fail "$1 is not complete"
}

mkdir problems
cp "$cluster"/../examples/*.dat-s problems
for n in 20 40 60; do
	generate theta $n $((3 * n)) >problems/theta$n.dat-s
	generate maxcut $n $((3 * n)) >problems/maxcut$n.dat-s
done

echo "-- GNU parallel"
export PARALLEL_HOME=$scratch
"$cluster/parallel.sh" 3 parallel problems --quiet >first.csv 2>parallel.log || fail "parallel.sh"
require_complete first.csv
"$cluster/parallel.sh" 3 parallel problems --quiet >second.csv 2>>parallel.log || fail "parallel.sh, again"
cmp first.csv second.csv || fail "finished rows were solved again"

echo "-- Slurm"
generate theta 150 4500 >problems/long.dat-s
start_slurm
job=$(sbatch --parsable --array=1-2 --output shard-%a.log \
	"$cluster/bench.sbatch" "$scratch/results" problems --method fast --checkpoint-interval 1ms)

point() { cksum results/checkpoints/long.*.sol; }
point_differs() { local now && now=$(point) && [[ $now != "$1" ]]; }
interruptions_reach() { (($(cat shard-*.log | grep -c '^\[.*long.*interrupted') == $1)); }
long_is_alone() { (($(squeue --noheader --array | wc -l) == 1)); }
advance() { await "a new checkpoint" point_differs "$(point 2>/dev/null)" || fail "no progress"; }

# processes NAME [PGREP FLAG...] lists those of this test alone.
processes() { pgrep --ns $$ --nslist uts --exact "$@"; }

preempt() {
	sbatch --quiet --wait --partition urgent --cpus-per-task 2 --output /dev/null --wrap true
	await "the pre-emption" interruptions_reach 1 || fail "pre-emption did not interrupt the solver"
}

# warn_and_finish JOB sends the time limit's warning to a job that was pre-empted, and sees it through.
warn_and_finish() {
	scancel --batch --signal USR1 "$1"
	# A solver that hold_long has stopped must go on, to hear the script's signal.
	sleep 1
	processes sdlcpsolve | xargs --no-run-if-empty kill -CONT || true
	await "the requeue" interruptions_reach 2 || fail "the time limit's warning did not interrupt the solver"
	await "the job to end" queue_is_empty || fail "the job did not end"
	scontrol --oneliner show job "$1" | grep -q 'JobState=COMPLETED.* Restarts=2 ' || fail "the job did not complete after two requeues"
}

# hold_long lets the long problem advance, then stops its process so that it
# cannot finish while Slurm decides. Slurm sends SIGCONT before SIGTERM.
hold_long() {
	await "the other shard" long_is_alone || fail "the other shard did not end"
	advance
	task=$(squeue --noheader --array --format %K)
	kill -STOP "$(processes sdlcpsolve)"
}

hold_long
preempt
hold_long
warn_and_finish "${job}_$task"

sdlcpsolve bench --merge results/shard-*.csv --format csv >merged.csv 2>merge.log || fail "the merge"
require_complete merged.csv
iterations() { awk -F, '$1 == "long" { print $7 }'; }
resumed=$(iterations <merged.csv)
afresh=$(sdlcpsolve bench problems/long.dat-s --method fast --threads 1 --quiet --format csv 2>/dev/null | iterations)
echo "iterations: $resumed after the last requeue, $afresh from the beginning"
((resumed < afresh)) || fail "the long problem did not resume"

echo "-- Slurm, with MPI"
solve() {
	sbatch --parsable --ntasks=2 --output mpi.log "$cluster/solve.sbatch" "$scratch/long.sol" problems/long.dat-s \
		--method fast --checkpoint-interval 1ms --solution answer.sol
}
point() { cksum long.sol; }
interruptions_reach() { (($(grep -c '^status  *interrupted' mpi.log) == $1)); }

job=$(solve)
advance
kill -KILL "$(processes sdlcpsolve-mpi --newest)"
killed=$SECONDS
await "the job to end" queue_is_empty && ((SECONDS - killed < 15)) || fail "the job outlived one of its processes"

job=$(solve)
advance
kill -STOP $(processes sdlcpsolve-mpi)
preempt
advance
warn_and_finish "$job"
sdlcpsolve check problems/long.dat-s answer.sol >check.log || fail "the solution is wrong"
resumed=$(awk -F '[ ,]+' '$1 == "iterations" { last = $2 } END { print last }' mpi.log)
echo "iterations: $resumed after the last requeue, $afresh from the beginning"
grep -q '2 processes' mpi.log && ((resumed < afresh)) || fail "the long problem did not resume on two processes"
echo "passed"
