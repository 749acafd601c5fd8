//go:build unix

package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// mocks stand in for Slurm and the solver. The solver evaluates $WORK, where warn is the time limit's warning to the script.
var mocks = map[string]string{
	"scontrol": `
		if [[ $1 == show ]]; then printf 'MailProg   = none\nMpiDefault = %s\nMpiParams  = (null)\n' "$SITE"; exit; fi
		echo "scontrol $*"
		touch requeued
		scancel 2>/dev/null || true`,
	"scancel": `kill -TERM "$(<solver.pid)"`,
	"srun": `
		if [[ $1 == --mpi=list ]]; then echo "$PLUGINS" >&2; exit; fi
		export plugin=${SLURM_MPI_TYPE:-$SITE}
		while :; do case $1 in --mpi=*) plugin=${1#*=} ;; -*) ;; *) break ;; esac; shift; done
		[[ $plugin == "$JOINS" ]] || "$@"
		exec "$@"`,
	"sdlcpsolve-mpi": `if [[ $1 == --version ]]; then echo "sdlcpsolve commit unknown"; else echo "solving through $plugin"; exec sdlcpsolve; fi`,
	"sdlcpsolve": `
		echo $$ >solver.pid
		warn() {
			trap 'return 0' TERM
			kill -USR1 "$PPID"
			for _ in {1..1000}; do sleep 0.01; done
			exit 99
		}
		eval "$WORK"`,
}

// submit runs a batch script among the mocks, in the current folder, and returns all that it prints.
func submit(t *testing.T, script string, args []string, environment ...string) (printed string, code int) {
	t.Helper()
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip(err)
	}
	programs := t.TempDir()
	for name, body := range mocks {
		if err := os.WriteFile(filepath.Join(programs, name), []byte("#!/usr/bin/env bash\n"+body+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), "bash", append([]string{script}, args...)...)
	command.Env = append([]string{
		"PATH=" + programs + ":" + os.Getenv("PATH"), "SITE=pmix", "JOINS=pmix", "PLUGINS=none pmi2 pmix",
		"SLURM_JOB_ID=7", "SLURM_ARRAY_JOB_ID=5", "SLURM_ARRAY_TASK_ID=2", "SLURM_ARRAY_TASK_MAX=3",
	}, environment...)
	out, _ := command.CombinedOutput() // The code says it all.
	return string(out), command.ProcessState.ExitCode()
}

// inScratch moves to a new folder, and returns where the script is.
func inScratch(t *testing.T, script string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("..", script))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	return path
}

// turn is one run of a job, which finds the files that the turns before it left.
type turn struct {
	name, work string
	code       int
	// ending is the request for a requeue, or the refusal of one. It is empty if neither is due.
	ending string
}

const refusal = "not requeued"

func takeTurns(t *testing.T, script string, args []string, turns []turn) {
	t.Helper()
	script = inScratch(t, script)
	for _, c := range turns {
		printed, code := submit(t, script, args, "WORK="+c.work)
		if code != c.code || !strings.Contains(printed, c.ending) || strings.Count(printed, "requeue") != min(1, len(c.ending)) {
			t.Errorf("%s: exit code %d, want %d and %q, after\n%s", c.name, code, c.code, c.ending, printed)
		}
	}
}

func TestSolveIsRequeuedOnlyAfterProgress(t *testing.T) {
	const requeue = "scontrol requeue 7\n"
	takeTurns(t, "solve.sbatch", []string{"a point", "problem"}, []turn{
		{"still reading", "warn; exit 138", 138, refusal},
		{"a first point", "warn; echo 1 >'a point'; exit 130", 130, requeue},
		{"no iteration", "warn; exit 130", 130, refusal},
		{"the same point again", "warn; echo 1 >'a point'; exit 130", 130, refusal},
		{"a new state", "warn; echo 1 >'a point.state'; exit 130", 130, requeue},
		{"killed while factoring", "echo 2 >'a point'; warn; exit 137", 137, requeue},
		{"killed without a warning", "echo 3 >'a point'; exit 137", 137, ""},
		{"solved at the last moment", "echo 4 >'a point'; warn; exit 0", 0, ""},
	})
}

func TestBenchIsRequeuedOnlyAfterProgress(t *testing.T) {
	const requeue, solved = "scontrol requeue 5_2\n", "a,1,1,auto,1,optimal,9,0.1 "
	rows := func(lines string) string {
		return "warn; printf '%s\\n' name,m,n,method,order,status,iterations,seconds " + lines + " >results/shard-2.csv; "
	}
	takeTurns(t, "bench.sbatch", []string{"results", "problems"}, []turn{
		{"no file yet", "warn; exit 143", 143, refusal},
		{"no iteration", rows("a,1,1,auto,1,interrupted,0,0.1") + "exit 130", 130, refusal},
		{"some iterations", rows("a,1,1,auto,1,interrupted,10,0.2") + "exit 130", 130, requeue},
		{"only the old row", "warn; exit 130", 130, refusal},
		{"another shard's progress", "warn; echo " + solved + ">results/shard-1.csv; exit 130", 130, refusal},
		{"a finished run", rows(solved+"b,1,1,auto,1,interrupted,0,0.3") + "exit 130", 130, requeue},
		{"a failed run", rows(solved+"b,1,1,auto,1,error,,0.4") + "exit 130", 130, refusal},
		{"slow to stop, after a finished run", "echo c" + solved + ">>results/shard-2.csv; rm requeued; warn; [[ -e requeued ]] && exit 137", 137, requeue},
		{"finished at the last moment", rows(solved+"b,1,1,auto,1,optimal,9,0.5") + "exit 0", 0, ""},
	})
}

func TestSolveLaunchesThroughTheChosenPlugin(t *testing.T) {
	script := inScratch(t, "solve.sbatch")
	for plugin, environment := range map[string][]string{
		"cray_shasta": {"SITE=cray_shasta"},
		"pmi2":        {"SITE=none", "SLURM_MPI_TYPE=pmi2"},
		"pmix":        {"SITE=(null)"},
		"none":        {"SITE=none", "PLUGINS=none pmi2"},
	} {
		printed, code := submit(t, script, []string{"point", "problem"}, append(environment, "JOINS="+plugin)...)
		if code != 0 || printed != "solving through "+plugin+"\n" {
			t.Errorf("%q: exit code %d, after\n%s", environment, code, printed)
		}
	}
}

func TestSolveRefusesTasksThatMPIHasNotJoined(t *testing.T) {
	printed, code := submit(t, inScratch(t, "solve.sbatch"), []string{"point", "problem"}, "SITE=pmi2")
	if code != 1 || strings.Contains(printed, "solving") || !strings.Contains(printed, "SLURM_MPI_TYPE") {
		t.Errorf("exit code %d, after\n%s", code, printed)
	}
}
