package report

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver"

// float64Digits is Record.Digits in the precision that a run is assumed to start in.
const float64Digits = 16

// changeWatch says when the precision, the method or the model changes. The zero value is ready to use.
type changeWatch struct {
	method solver.Method
	last   solver.Record
}

// start marks each start but the first.
func (w *changeWatch) start(p *Printer, setup solver.Setup) {
	switch {
	case w.method == solver.Split && setup.Method != solver.Split:
		p.Printf("---- splitting hands over to the fast method, which starts from μ0 = %.4g\n", setup.Mu0)
	case setup.Restarts > 0 && setup.Method == solver.Split:
		p.Printf("---- restart %d\n", setup.Restarts)
	case setup.Restarts > 0:
		p.Printf("---- restart %d: starting again from μ0 = %.4g\n", setup.Restarts, setup.Mu0)
	}
	w.method = setup.Method
}

func (w *changeWatch) observe(p *Printer, r solver.Record) {
	before, digits := max(w.last.Digits, float64Digits), max(r.Digits, float64Digits)
	switch {
	case digits > before:
		p.Printf("---- the working precision rises to %d digits\n", digits)
	case digits < before:
		p.Printf("---- the working precision returns to %d digits\n", digits)
	}
	if r.HandedOver && !w.last.HandedOver && w.method == solver.AHO {
		p.Printf("---- Algorithm 3.1 hands over to the fast method\n")
	}
	if r.Centrings > 0 {
		p.Printf("---- the point is taken up by %s\n", count(r.Centrings, "HKM centring step"))
	}
	if r.SelfDual && !w.last.SelfDual {
		p.Printf("---- going on in the self-dual model\n")
	}
	w.last = r
}
