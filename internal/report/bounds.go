package report

import (
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/certify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Bounds is the outcome of a search for a proof, or of checking one.
type Bounds struct {
	// Proof is the name of its file, or empty.
	File, Proof string
	Tolerance   number.Number
	Bounds      certify.Bounds
}

// Bounds are printed with so many digits beyond the tolerance's, and their width with widthDigits.
const spareDigits, widthDigits = 4, 2

// Write gives it as JSON or as a table.
func (b Bounds) Write(config Config) error {
	p, found := NewPrinter(config.Out), b.Bounds
	digits := int(math.Ceil(-b.Tolerance.Log()/math.Ln10-0.5)) + spareDigits
	lower, upper := outward(found.Lower, digits, big.ToNegativeInf), outward(found.Upper, digits, big.ToPositiveInf)
	var optimum, width string
	if found.Lower != nil && found.Upper != nil {
		exact, _ := found.Width.Big().Rat(nil)
		width = outward(exact, widthDigits, big.ToPositiveInf)
		if exact.Sign() == 0 {
			optimum = found.Lower.RatString()
		}
	}
	if config.Format == JSON {
		p.object(Fields{
			Text("file", b.File), Text("proof", b.Proof), Exact("tolerance", b.Tolerance), Text("status", string(found.Status)),
			Literal("lower_bound", lower), Literal("upper_bound", upper), Literal("width", width), Text("optimum", optimum),
			Text("lower_reason", found.LowerReason), Text("upper_reason", found.UpperReason),
			Int("solves", found.Solves), Float("seconds", found.Elapsed.Seconds()),
		})
		return p.Err()
	}
	p.Printf(labelled, "file", Printable(b.File))
	if b.Proof != "" {
		p.Printf(labelled, "proof", Printable(b.Proof))
	}
	p.wrapped("status", string(found.Status)+" ("+meaningOf(found, optimum != "")+")")
	if !solver.IsInfeasible(found.Status) {
		p.bound("lower bound", lower, found.LowerReason)
		p.bound("upper bound", upper, found.UpperReason)
	}
	if optimum != "" {
		p.folded("optimum", optimum)
	} else if width != "" {
		p.Printf(labelled, "relative width", width)
	}
	printTime(p, found.Elapsed)
	return p.Err()
}

func meaningOf(found certify.Bounds, exact bool) string {
	switch {
	case exact:
		return "proven exactly: the two bounds are equal"
	case found.Status == solver.Optimal:
		return "both bounds are proven"
	case solver.IsInfeasible(found.Status):
		return "proven by an exact ray"
	case found.Lower != nil && found.Upper != nil:
		return "both bounds are proven, but not within the tolerance"
	case found.Proof != nil:
		return "one bound is proven"
	default:
		return "nothing is proven"
	}
}

func (p *Printer) bound(label, value, reason string) {
	if value == "" {
		p.wrapped(label, "none: "+reason)
	} else {
		p.folded(label, value)
	}
}
