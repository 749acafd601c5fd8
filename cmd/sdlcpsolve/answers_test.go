package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The least t with t·I ⪰ [0 i; −i 0] is 1, where X = [1 −i; i 1] and Y = [1 i; −i 1]/2.
const hermitianProblem = "1\n2\n2 -1\n1\n0 1 1 2 0+1j\n1 1 1 1 1\n1 1 2 2 1\n1 2 1 1 1\n"

// plantedProblem has every field of K, and the optimum beside them.
const plantedProblem = "../../internal/format/sedumi/testdata/octave.mat"

// Each script checks the files hermitian.* and planted.*, and saves the first again as its users would.
const numpyScript = `
import json, numpy as np
from scipy.io import loadmat
X = np.array([[1, -1j], [1j, 1]])
with open("hermitian.json") as file:
    text = json.load(file)
arrays, cells = np.load("hermitian.npz"), loadmat("hermitian.mat")
for got in arrays["X_1"], np.array(text["X"][0]["real"]) + 1j * np.array(text["X"][0]["imag"]), cells["X"][0, 0], 2 * arrays["Y_1"].conj():
    assert abs(got - X).max() < 1e-6, got
assert arrays["status"] == text["status"] == "optimal" and arrays["X_2"].shape == (1,) and abs(arrays["primal_objective"] - 1) < 1e-6
problem, answer = loadmat("problem.mat"), np.load("planted.npz")
assert abs(np.vdot(problem["c"], answer["x"]).real - problem["optimum"]) < 1e-5
assert abs(np.vdot(problem["b"], answer["y"]).real - problem["optimum"]) < 1e-5
np.savez_compressed("again.npz", **{name: np.asfortranarray(arrays[name]) for name in arrays})
`

const octaveScript = `
load hermitian.mat;
assert(status, 'optimal'); assert(X{1}, [1 -1i; 1i 1], 1e-6); assert(Y{1}, [1 1i; -1i 1] / 2, 1e-6); assert(ishermitian(X{1}));
save -v7 again.mat x X Y;
load problem.mat; load planted.mat;
assert(real(c' * x), optimum, 1e-5); assert(real(b' * y), optimum, 1e-5);
r = A * x - b; assert(norm([real(r); imag(r(K.ycomplex))]) < 1e-6);
S = reshape(c(end-8:end) - A(:, end-8:end)' * y, 3, 3); assert(z(end-8:end), vec(S + S') / 2, 1e-6);
load converted.mat; assert(issparse(At) && K.scomplex == 2); assert(K.s, [2 3]);
`

func TestAnswersLoadInNumPyAndOctave(t *testing.T) {
	planted, err := os.ReadFile(plantedProblem)
	if err != nil {
		t.Fatal(err)
	}
	for again, program := range map[string]struct {
		command       []string
		probe, script string
	}{
		"again.npz": {[]string{"/usr/bin/python3", "-c"}, "import scipy.io", numpyScript},
		"again.mat": {[]string{"octave-cli", "--quiet", "--no-history", "--eval"}, "1;", octaveScript},
	} {
		t.Run(filepath.Base(program.command[0]), func(t *testing.T) {
			folder := t.TempDir()
			try := func(words ...string) ([]byte, error) {
				command := exec.CommandContext(t.Context(), words[0], words[1:]...)
				command.Dir, command.Stdin = folder, strings.NewReader(hermitianProblem)
				return command.CombinedOutput()
			}
			must := func(words ...string) {
				out, err := try(words...)
				if err != nil {
					t.Fatalf("%s: %v\n%s", words[0], err, out)
				}
			}
			_, err := try(append(program.command, program.probe)...)
			if err != nil {
				t.Skip(err)
			}
			err = os.WriteFile(filepath.Join(folder, "problem.mat"), planted, 0o600)
			if err != nil {
				t.Fatal(err)
			}
			for _, format := range []string{"json", "npz", "mat"} {
				must("sdlcpsolve", "solve", "-", "-o", "hermitian."+format, "--solution-format", format)
				must("sdlcpsolve", "solve", "problem.mat", "-o", "planted."+format, "--solution-format", format)
			}
			must("sdlcpsolve", "convert", "problem.mat", "converted.mat")
			must(append(program.command, program.script)...)
			must("sdlcpsolve", "check", "-", again)
		})
	}
}
