package handle

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/cbf"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

// Format is a family of files that a Problem is read from.
type Format int

// The formats. SDPA takes in its sparse, dense and complex files and the SDLCP file, which its reader tells apart.
const (
	SDPA Format = iota
	MAT
	CBF
)

// FormatOf looks at what s is about to scan, and consumes none of it. A file that is no other format's is SDPA's.
func FormatOf(s *textfile.Scanner) Format {
	switch {
	case matfile.Recognises(s.Head(matfile.HeadBytes)):
		return MAT
	case cbf.Recognises(s):
		return CBF
	default:
		return SDPA
	}
}
