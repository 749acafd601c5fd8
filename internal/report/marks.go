package report

import "github.com/sdlcpsolve/sdlcpsolve"

// float64Digits is Record.Digits in the precision that a run is assumed to start in.
const float64Digits = 16

// precisionWatch says when the working precision changes. The zero value is ready to use.
type precisionWatch struct{ digits int }

func (w *precisionWatch) observe(p *Printer, r sdlcpsolve.Record) {
	before := max(w.digits, float64Digits)
	w.digits = max(r.Digits, float64Digits)
	switch {
	case w.digits > before:
		p.Printf("---- the working precision rises to %d digits\n", w.digits)
	case w.digits < before:
		p.Printf("---- the working precision returns to %d digits\n", w.digits)
	}
}

func printRestart(p *Printer, setup sdlcpsolve.Setup) {
	p.Printf("---- restart %d: starting again from μ0 = %.4g\n", setup.Restarts, setup.Mu0)
}
