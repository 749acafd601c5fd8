package answer

import (
	"fmt"
	"unsafe"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// CheckSize tells, before a solve, whether its answer will be too large for a format or for a limit on memory.
// A limit of 0 is none.
func CheckSize(problem sdlcp.Problem, format Format, memoryLimit int64) error {
	const advice = "the csdp format lists only the nonzeros"
	if format == CSDP {
		return nil
	}
	s := outline(problem, false)
	variables, constraints := numbersIn(s.variables), numbersIn(s.constraints)
	if size := 8 * max(variables, constraints); format == MAT && size > matfile.MaxBytes {
		return fmt.Errorf("the answer takes %.3g GB in one variable, and a MAT file holds 2 GB; %s", size/1e9, advice)
	}
	// Each cone has a primal and a dual member. The binary formats also make a copy in doubles.
	perNumber := float64(unsafe.Sizeof(number.Number{}))
	if format != JSON {
		perNumber += 8
	}
	if size := 2 * (variables + constraints) * perNumber; memoryLimit > 0 && size > float64(memoryLimit) {
		return fmt.Errorf("the answer as %s needs %.3g GB of memory, and the limit is %.3g GB; %s", format, size/1e9, float64(memoryLimit)/1e9, advice)
	}
	return nil
}

func numbersIn(cones []sdlcp.Block) (count float64) {
	for _, cone := range cones {
		count += float64(cone.Length())
	}
	return count
}
