package linalg_test

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

func (o oracle[T]) scalars() {
	for trial := range 200 {
		x, y := o.number(o.rng.IntN(200)-100), o.number(o.rng.IntN(200)-100)
		if trial%3 == 0 {
			y = o.Import(o.Export(o.Add(x, o.Mul(x, o.number(-o.rng.IntN(o.Bits()))))))
		}
		a, b := o.exact(x), o.exact(y)
		check := func(what string, got T, want *big.Float) {
			o.requireNear(what, got, want, o.wide().Add(want, want))
		}
		check("x + y", o.Add(x, y), o.wide().Add(a, b))
		check("x·y", o.Mul(x, y), o.wide().Mul(a, b))
		check("x/y", o.Div(x, y), o.wide().Quo(a, b))
		check("√|x|", o.Sqrt(o.Abs(x)), o.wide().Sqrt(o.wide().Abs(a)))
		o.requireSum("x − y", o.Sub(x, y), 2, func(k int) []T { return [][]T{{x}, {o.MinusOne, y}}[k] })
		if nearest, _ := a.Float64(); o.Float(x) != nearest || o.Less(x, y) != (a.Cmp(b) < 0) || o.Less(x, x) {
			o.t.Fatalf("%g and %g are misread or misordered", a, b)
		}
		if power := 600 * o.rng.NormFloat64() / 6; math.Abs(o.Log(o.Exp(power))-power) > 1e-15*(1+math.Abs(power)) {
			o.t.Fatalf("Log(Exp(%g)) is %g", power, o.Log(o.Exp(power)))
		}
	}
	if !o.IsZero([]T{o.Exp(math.Inf(-1)), o.Sqrt(o.Zero), o.Div(o.Zero, o.One)}) || !math.IsInf(o.Log(o.Zero), -1) {
		o.t.Error("zero is mishandled")
	}
	if !o.Less(o.One, o.Add(o.One, o.Epsilon())) {
		o.t.Error("ε is lost beside 1")
	}
}

func (o oracle[T]) notANumber() {
	bad := o.From(math.NaN())
	x := o.vector(20)
	x[11] = bad
	for i, v := range []T{
		o.Div(o.Zero, o.Zero), o.Sqrt(o.MinusOne), o.Add(o.Zero, bad), o.Sub(bad, o.One), o.Mul(o.Zero, bad),
		o.Div(o.One, bad), o.Sqrt(bad), o.Exp(math.NaN()), o.Dot(x, make([]T, len(x))), o.Least(x), o.Import(o.Export(bad)),
	} {
		if !math.IsNaN(o.Float(v)) || !math.IsNaN(o.Log(v)) || o.Less(v, o.One) || o.Less(o.One, v) || o.IsZero([]T{v}) {
			o.t.Errorf("case %d passes for a number", i)
		}
	}
	a, c := o.definite(40), o.matrix(40, 40)
	a.Set(2, 5, bad)
	o.Multiply(c, 0, 1, a, a, linalg.Plain)
	if !math.IsNaN(o.Float(c.At(2, 9))) || !math.IsNaN(o.Float(c.At(9, 5))) {
		o.t.Error("a product hid a NaN")
	}
	if o.Cholesky(clone(a).Slice(0, 6, 0, 6)) || o.Eigen(o.Engine, a.Slice(0, 6, 0, 6), x) {
		o.t.Error("a NaN was factored")
	}
}

func (o oracle[T]) vectors(n int) {
	n *= 5
	x, y, alpha := o.vector(n), o.vector(n), o.number(0)
	o.requireSum("Dot", o.Dot(x, y), n, func(k int) []T { return []T{x[k], y[k]} })
	sum, scaled, products, inverses, scattered := slices.Clone(y), slices.Clone(x), o.vector(n), o.vector(n), slices.Clone(y)
	reversed := make([]int32, n)
	for i := range reversed {
		reversed[i] = int32(n - 1 - i)
	}
	o.Axpy(sum, alpha, x)
	o.Scale(scaled, alpha, scaled)
	o.MulEach(products, x, y)
	o.Reciprocals(inverses, o.From(2), x)
	o.ScatterAxpy(scattered, reversed, alpha, x)
	least, pivot := o.Least(x), o.Abs(x[o.Pivot(x)])
	for i := range n {
		o.requireUpdate("Axpy", sum[i], 1, y[i], 1, 1, func(int) (T, T) { return alpha, x[i] })
		o.requireUpdate("ScatterAxpy", scattered[i], 1, y[i], 1, 1, func(int) (T, T) { return alpha, x[n-1-i] })
		o.requireSum("Scale", scaled[i], 1, func(int) []T { return []T{alpha, x[i]} })
		o.requireSum("MulEach", products[i], 1, func(int) []T { return []T{x[i], y[i]} })
		o.requireSum("Reciprocals", o.One, 2, func(k int) []T { return []T{inverses[i], []T{o.From(2), x[i]}[k]} })
		if o.Less(x[i], least) || o.Less(pivot, o.Abs(x[i])) {
			o.t.Fatalf("Least or Pivot missed entry %d", i)
		}
	}
}

// halt checks that a slow type gives up even inside one call.
func (o oracle[T]) halt() {
	if o.Slowdown() < 100 {
		return
	}
	ctx, cancel := context.WithCancel(o.t.Context())
	defer o.team.HaltWhenDone(ctx)()
	cancel()
	a, c := o.matrix(30, 30), linalg.NewMatrix[T](30, 30)
	var err error
	func() {
		defer memory.Catch(&err)
		o.Product(c, 0, 1, a, a, linalg.Plain)
	}()
	if err == nil {
		o.t.Error("a product went on after a halt")
	}
}
