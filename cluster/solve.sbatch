#!/usr/bin/env bash
# usage: sbatch --nodes=N --cpus-per-task=C solve.sbatch CHECKPOINT FILE [solve flags]
# Solves one problem on all the job's tasks, and goes on from CHECKPOINT if that exists. It must be on a shared file system.
#
#SBATCH --job-name=sdlcpsolve
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail
checkpoint=${1:?give the checkpoint, and then the problem}
shift

# The user's choice of srun's MPI plugin comes first, and then the site's. Slurm's own is none, which joins no processes.
unchosen='MpiDefault += (none|\(null\))'
if [[ -z ${SLURM_MPI_TYPE:-} && $(scontrol show config) =~ $unchosen && $(srun --mpi=list 2>&1) == *pmix* ]]; then
	export SLURM_MPI_TYPE=pmix
fi
# With --wait, the loss of one process ends them all. --kill-on-bad-exit would begin with SIGTERM, and then wait for KillWait.
launch=(srun --wait=3 --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" sdlcpsolve-mpi)

# Only the first process of an MPI job prints. With the wrong plugin each task is a first process, and all would write the checkpoint.
versions=$("${launch[@]}" --version </dev/null)
if (($(grep -c sdlcpsolve <<<"$versions") > 1)); then
	echo "solve.sbatch: MPI does not join the tasks, so each would solve alone; set SLURM_MPI_TYPE to another of \`srun --mpi=list\`" >&2
	exit 1
fi

# The point is the best so far, so an iteration may change only the state.
saved() { cksum -- "$checkpoint" "$checkpoint.state" 2>/dev/null || true; }
before=$(saved)

# Slurm does not requeue a job that reaches its time limit. So just before that
# the solver is told to save its point, and the job then asks to run again.
warned=false
trap 'warned=true; scancel --signal=USR1 "$SLURM_JOB_ID"' USR1
# Pre-emption sends SIGTERM to the solver too, which saves its point. The script must outlive that.
trap : TERM

"${launch[@]}" solve --threads "${SLURM_CPUS_PER_TASK:-1}" --checkpoint "$checkpoint" --start "$checkpoint" "$@" &
step=$!
# A trapped signal cuts wait short.
while kill -0 "$step" 2>/dev/null; do wait "$step" || true; done
code=0
wait "$step" || code=$?
# The codes of verdicts and errors are below 128, and those of signals above.
if $warned && ((code > 128)); then
	if [[ $(saved) != "$before" ]]; then
		scontrol requeue "$SLURM_JOB_ID"
	else
		echo "solve.sbatch: not requeued, since the checkpoint did not advance; submit again with a longer --time" >&2
	fi
fi
exit "$code"
