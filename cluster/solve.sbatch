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

# Slurm does not requeue a job that reaches its time limit. So just before that
# the solver is told to save its point, and the job then asks to run again.
warned=false
trap 'warned=true; scancel --signal=USR1 "$SLURM_JOB_ID"' USR1
# Pre-emption sends SIGTERM to the solver too, which saves its point. The script must outlive that.
trap : TERM

# With --wait, the loss of one process ends them all. --kill-on-bad-exit would begin with SIGTERM, and then wait for KillWait.
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --wait=3 --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" \
	sdlcpsolve-mpi solve --threads "${SLURM_CPUS_PER_TASK:-1}" --checkpoint "$checkpoint" --start "$checkpoint" "$@" &
step=$!
# A trapped signal cuts wait short.
while kill -0 "$step" 2>/dev/null; do wait "$step" || true; done
code=0
wait "$step" || code=$?
# The codes of verdicts and errors are below 128, and those of signals above.
if $warned && ((code > 128)); then
	scontrol requeue "$SLURM_JOB_ID"
fi
exit "$code"
