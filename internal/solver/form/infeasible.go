package form

import (
	"cmp"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

const (
	// An iterate is examined once it misses being a ray by less than suspicion, and again each time that has fallen by retryFall.
	suspicion, retryFall = 0.1, 30
	// A large solution or a large start also makes an iterate look like a ray. So the miss must be below strongSuspicion, unless
	// the primal objective lies rayGap below the dual, relative to their sizes, and the start cannot be what made the iterate large.
	rayGap, strongSuspicion = 0.3, 1e-5
	// liftShare is the share of a ray's size by which undoing presolve may leave its X outside the cone.
	liftShare = 1e-14
)

// Evidence is what a path has shown of infeasibility.
type Evidence struct {
	// Proof is nil unless a side has been proven infeasible.
	Proof *verify.Ray
	// Contested tells that the proof is the dual's, and that the primal looks infeasible too.
	Contested bool
	// Side, unless it is zero, is the one that the iterate is nearest to being a ray of. LogMiss
	// is the logarithm of an estimate of that ray's error, and LogResidual that of the norm of its equations' residual.
	Side                 verify.Side
	LogMiss, LogResidual float64
}

// rays looks for certificates in the iterates of an SDP's model.
type rays[T any] struct {
	// norms are those of F_0 to F_m, and costNorm that of the c_i/‖F_i‖.
	norms    []float64
	costNorm float64
	// tried has, for each side, the logarithm of the miss at which it was last examined.
	tried map[verify.Side]float64
	// contested tells that a contested proof for the dual has been returned. Each later iterate is then tried for the primal's.
	contested bool
	// residuals is scratch space for those of a ray.
	residuals model.Residuals[T]
}

func (f *sdp[T]) newRays() *rays[T] {
	first := math.Log(suspicion * retryFall)
	r := &rays[T]{tried: map[verify.Side]float64{verify.Primal: first, verify.Dual: first}, residuals: f.model.NewResiduals()}
	for i, matrix := range f.reduction.Reduced.F {
		r.norms = append(r.norms, cmp.Or(matrix.Norm(f.e), 1))
		if i > 0 {
			r.costNorm = math.Hypot(r.costNorm, f.e.Float(f.model.Cost[i-1])/r.norms[i])
		}
	}
	return r
}

func (f *sdp[T]) ProveSuspect() *verify.Ray {
	suspect := f.reduction.Suspect
	if suspect.Layout == nil || f.suspectTried {
		return nil
	}
	f.suspectTried = true
	return cmp.Or(f.prove(verify.Primal, suspect), f.prove(verify.Dual, suspect))
}

// Examine looks at what presolve suspected, and then at each iterate that has run off along a ray.
func (f *sdp[T]) Examine(p *path.Path[T]) (found Evidence) {
	if proof := f.ProveSuspect(); proof != nil {
		return Evidence{Proof: proof}
	}
	// Along a ray the objectives part the wrong way. Near a solution, however large, they agree.
	gap := p.Quality().DIMACS[sdlcp.ObjectiveGap].Float64()
	if !(gap < -sdlcp.NearError) {
		return found
	}
	if f.rays == nil {
		f.rays = f.newRays()
	}
	if f.rays.contested {
		return Evidence{Proof: f.prove(verify.Primal, p.Dense(p.Iterate()))}
	}
	at := p.Position()
	parted := gap < -rayGap && (at.Warm || at.Homogeneous || p.SolutionSize() > 1)
	for _, side := range [...]verify.Side{verify.Primal, verify.Dual} {
		logMiss, logResidual := f.miss(side, p)
		if logMiss < found.LogMiss {
			found = Evidence{Side: side, LogMiss: logMiss, LogResidual: logResidual}
		}
		if logMiss < f.rays.tried[side]-math.Log(retryFall) && (parted || logMiss < math.Log(strongSuspicion)) {
			f.rays.tried[side] = logMiss
			if proof := f.prove(side, p.Dense(p.Iterate())); proof != nil {
				logPrimalMiss, _ := f.miss(verify.Primal, p)
				f.rays.contested = side == verify.Dual && logPrimalMiss < 0 && proof.LogMargin > f.options.Tolerance.Log()
				return Evidence{Proof: proof, Contested: f.rays.contested}
			}
		}
	}
	return found
}

// ExamineRays tries for a proof with each ray that is nearly one, the primal's first.
func (f *sdp[T]) ExamineRays(p sdlcp.Point[T]) (found Evidence) {
	for _, side := range [...]verify.Side{verify.Primal, verify.Dual} {
		ray := f.measureRay(side, f.liftRay(p))
		if ray == nil || !(ray.Error.Log() < math.Log(suspicion)) {
			continue
		}
		if proof := f.prove(side, p); proof != nil {
			return Evidence{Proof: proof}
		}
		if ray.Error.Log() < found.LogMiss {
			found = Evidence{Side: side, LogMiss: ray.Error.Log(), LogResidual: math.Inf(1)}
		}
	}
	return found
}

// miss estimates the error of the iterate as a ray, from its residuals. It is NaN if the objective has the wrong sign.
func (f *sdp[T]) miss(side verify.Side, p *path.Path[T]) (logMiss, logResidual float64) {
	e, m, r, at := f.e, f.model, f.rays, p.Iterate()
	// The side is that of the problem as given, and so the other one of a dual form.
	if (side == verify.Dual) != f.isDual() {
		// Σ x_i F_i − X against c·x.
		copy(r.residuals.Primal, m.Constant)
		e.Axpy(r.residuals.Primal, e.One, p.Residuals().Primal)
		logResidual = e.Log(p.Norm(r.residuals.Primal)) - logOfPositive(e, e.Neg(e.Dot(m.Cost, at.Variables)))
		return max(logResidual+math.Log(r.costNorm), f.logRounding(p)), logResidual
	}
	// F_i•Y against F_0•Y.
	inner, logObjective := r.residuals.Dual, logOfPositive(e, e.Dot(m.Constant, at.Traces))
	copy(inner, m.Cost)
	e.Axpy(inner, e.MinusOne, p.Residuals().Dual)
	logResidual = e.Log(e.Norm(inner)) - logObjective
	for i := range inner {
		inner[i] = e.Div(inner[i], e.From(r.norms[i+1]))
	}
	return max(e.Log(e.Norm(inner))+math.Log(r.norms[0])-logObjective, f.logRounding(p)), logResidual
}

// logRounding is a floor under the miss, which falls with θ. A miss that was zero by chance could never fall further, and would end the tries for a proof.
func (f *sdp[T]) logRounding(p *path.Path[T]) float64 {
	return p.Position().LogTheta + f.e.Log(f.e.Epsilon())
}

func logOfPositive[T any](e *linalg.Engine[T], x T) float64 {
	if !e.Less(e.Zero, x) {
		return math.NaN()
	}
	return e.Log(x)
}

// prove looks for a certificate in a point of the model.
func (f *sdp[T]) prove(side verify.Side, point sdlcp.Point[T]) *verify.Ray {
	exact, lifted := f.options.Exact, f.liftRay(point)
	if exact.Cover == nil {
		return verify.Prove(f.e, f.options.Prover, f.given(), side, f.place(lifted))
	}
	// A block that was split is too large for the exact checker. The proof is on its cliques, and the ray must then hold on the whole.
	ray := verify.Prove(f.e, f.options.Prover.For(exact.Reduced), f.reduction.Original, side.Exchanged(exact.Restatement.Dualised()), verify.Dense(lifted))
	whole := f.joined(side, ray, lifted.Layout)
	if whole == nil || whole.Error.Log() > max(f.options.Tolerance.Log(), f.e.Log(f.e.Epsilon())/2) {
		return nil
	}
	return whole
}

// joined measures a ray on the cliques, which may be nil, as one of the problem as given.
func (f *sdp[T]) joined(side verify.Side, onCliques *verify.Ray, l *sdlcp.Layout) *verify.Ray {
	if onCliques == nil {
		return nil
	}
	whole := f.measureRay(side, sdlcp.Gather(f.e, l, onCliques.Point))
	if whole != nil {
		whole.Point = f.options.Exact.Lift(onCliques.Point, onCliques.Point.Precision())
	}
	return whole
}

// Ray measures the iterate as a ray, on the problem as given.
func (f *sdp[T]) Ray(side verify.Side, p *path.Path[T]) *verify.Ray {
	exact, lifted := f.options.Exact, f.liftRay(p.Dense(p.Iterate()))
	if exact.Cover == nil {
		return f.measureRay(side, lifted)
	}
	return f.joined(side, verify.MeasureRay(f.e, f.reduction.Original, side.Exchanged(exact.Restatement.Dualised()), verify.Dense(lifted)), lifted.Layout)
}

func (f *sdp[T]) measureRay(side verify.Side, lifted sdlcp.Point[T]) *verify.Ray {
	return verify.MeasureRay(f.e, f.given(), side, f.place(lifted))
}

func (f *sdp[T]) liftRay(point sdlcp.Point[T]) sdlcp.Point[T] {
	e := f.e
	size := e.Add(e.Norm(point.X), e.Norm(point.Variables))
	if f.reduction.IsDual() {
		size = e.Norm(point.Y)
	}
	return f.reduction.LiftRay(point, e.Mul(e.From(liftShare), size))
}
