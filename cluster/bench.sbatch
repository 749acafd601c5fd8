#!/usr/bin/env bash
# usage: sbatch --array=1-N bench.sbatch RESULTS DIR|FILE... [bench flags]
# Solves shard I of N into RESULTS/shard-I.csv. RESULTS must be on a shared file system.
#
#SBATCH --job-name=sdlcpsolve
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail
results=$1
shift
shard=${SLURM_ARRAY_TASK_ID:?submit with --array=1-N}
# SHARDS keeps the split when only some of the shards are submitted again.
shards=${SHARDS:-$SLURM_ARRAY_TASK_MAX}
mkdir -p "$results/checkpoints"
# With other problems or another number of shards, a run may have been finished by any of them.
reuse=()
for file in "$results"/shard-*.csv; do
	[[ ! -e $file ]] || reuse+=("--reuse=$file")
done

rows=$results/shard-$shard.csv
before=$(cat -- "$rows" 2>/dev/null || true)
# A new line shows progress, unless it is the header, a failed run, or one that was interrupted before its first iteration.
advanced() { [[ -n $(grep -vxFf <(echo "$before") -- "$rows" | grep -vE ',(status|error|interrupted,0),') ]]; }
# The plain job id of the last task would name the whole array.
requeue() { scontrol requeue "${SLURM_ARRAY_JOB_ID}_$shard"; }

# Slurm does not requeue a job that reaches its time limit, so ask just before.
# With no progress on record, stop the solver first: its last row then tells.
stopped=false
trap 'if advanced; then requeue; else stopped=true; kill -TERM $! || true; fi' USR1
# A requeue sends SIGTERM to the solver too, which saves its point. The script
# must outlive that, and must send no signal after it: a second one kills.
trap 'trap : USR1' TERM

sdlcpsolve bench --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$shard/$shards" \
	--output "$rows" --resume --checkpoint-dir "$results/checkpoints" \
	${reuse[@]+"${reuse[@]}"} "$@" &
solver=$!
# A trapped signal cuts wait short.
while kill -0 "$solver" 2>/dev/null; do wait "$solver" || true; done
code=0
wait "$solver" || code=$?
# The codes of errors are below 128, and those of signals above.
if $stopped && ((code > 128)); then
	if advanced; then
		requeue
	else
		echo "bench.sbatch: not requeued, since no run advanced; submit again with a longer --time" >&2
	fi
fi
exit "$code"
