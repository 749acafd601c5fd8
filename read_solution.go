package sdlcpsolve

import (
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// ReadSolution reads a point of the problem: what [Solution.Write] or CSDP wrote, SDPA's output or initial point, or
// a JSON, NumPy or MAT file as docs/answers.md lays them out. It treats its input as [ReadProblem] does.
func ReadSolution(r io.Reader, name string, problem *Problem, options ReadOptions) (*Solution, error) {
	if r == nil {
		return nil, errNoReader()
	}
	return readSolution(problem, options, func(p *handle.Problem, o textfile.Options) (sdlcp.Solution, error) {
		return answer.Read(r, name, p, o)
	})
}

// ReadSolutionFile is [ReadSolution] on the file at path.
func ReadSolutionFile(path string, problem *Problem, options ReadOptions) (*Solution, error) {
	return readSolution(problem, options, func(p *handle.Problem, o textfile.Options) (sdlcp.Solution, error) {
		file, err := textfile.Open(path)
		if err != nil {
			return sdlcp.Solution{}, err
		}
		defer file.Close()
		return answer.Read(file, path, p, o)
	})
}

func readSolution(problem *Problem, options ReadOptions, parse func(*handle.Problem, textfile.Options) (sdlcp.Solution, error)) (*Solution, error) {
	_, err := problem.data()
	if err != nil {
		return nil, err
	}
	point, err := read(options, func(o textfile.Options) (sdlcp.Solution, error) { return parse((*handle.Problem)(problem), o) })
	if err != nil {
		return nil, err
	}
	return problem.solution(point), nil
}
