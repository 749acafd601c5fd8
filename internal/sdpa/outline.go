package sdpa

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Outline is what the first lines of a problem's file say of its size.
type Outline struct {
	// Equations is m for an SDP, and K for a general SDLCP.
	Equations int
	Blocks    []sdlcp.Block
}

// ReadOutline reads no more of the file at path than it takes to know its outline.
func ReadOutline(path string) (Outline, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return Outline{}, err
	}
	defer file.Close()
	p := new(parser)
	if err := p.parse(file, path, textfile.Options{}, p.sizes); err != nil {
		return Outline{}, err
	}
	return Outline{Equations: p.last, Blocks: p.problem.Blocks}, nil
}
