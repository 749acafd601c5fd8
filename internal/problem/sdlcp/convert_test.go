package sdlcp_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

func randomDecimal(rng *rand.Rand) string {
	digits := func(n int) (text string) {
		for range n {
			text += strconv.Itoa(max(0, rng.IntN(13)-3))
		}
		return text
	}
	text := []string{"", "-", "+"}[rng.IntN(3)] + digits(1+rng.IntN(12)) + "." + digits(rng.IntN(14))
	if rng.IntN(2) == 0 {
		text += fmt.Sprintf("%c%+03d", "eE"[rng.IntN(2)], rng.IntN(61)-30)
	}
	return text
}

// withCosts returns a problem whose costs are the texts.
func withCosts(texts []string) *sdlcp.Conic {
	p := new(sdlcp.Conic)
	for _, text := range texts {
		value, err := strconv.ParseFloat(text, 64)
		var name sdlcp.Decimal
		if err != nil || number.Digits(text) > number.FloatDigits {
			name = p.Decimals.Add([]byte(text))
		}
		p.Cost, p.CostDecimals = append(p.Cost, value), append(p.CostDecimals, name)
	}
	return p
}

func newEngine[T any](t *testing.T, a linalg.Arithmetic[T]) *linalg.Engine[T] {
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	return linalg.NewEngine(a, team)
}

func TestConvertRoundsTheExactDecimals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	texts := []string{"0.1 0.2", "1e-3 -2", "1e3 1", "999999999999999999", "9999999999999999999", "0.1234567890123456700000000000"}
	for range 3000 {
		texts = append(texts, randomDecimal(rng))
	}
	convertsWithinEpsilon(t, newEngine(t, doubledouble.New(kernel.Default())), withCosts(texts))
	convertsWithinEpsilon(t, newEngine(t, bigfloat.New(256)), withCosts(texts))
}

func convertsWithinEpsilon[T any](t *testing.T, e *linalg.Engine[T], p *sdlcp.Conic) {
	fraction := func(x T) *big.Rat {
		exported := e.Export(x)
		if number.Wide(exported) == nil {
			return new(big.Rat).SetFloat64(exported.Float64())
		}
		r, _ := number.Wide(exported).Rat(nil)
		return r
	}
	for i, converted := range sdlcp.Convert(e, p).Cost {
		want := p.Decimals.Exact(p.CostDecimals[i], p.Cost[i])
		off, allowed := new(big.Rat).Sub(fraction(converted), want), new(big.Rat).Mul(fraction(e.Epsilon()), want)
		if off.Abs(off).Cmp(allowed.Abs(allowed)) > 0 {
			t.Fatalf("%s in %d bits is off by %s", p.Decimals.Text(p.CostDecimals[i], p.Cost[i]), e.Bits(), off.FloatString(90))
		}
	}
}

func TestConvertMakesNoGarbageOfOrdinaryDecimals(t *testing.T) {
	var texts []string
	for i := range 1000 {
		texts = append(texts, fmt.Sprintf("%.*e", 5+i%12, 1/float64(i+3)))
	}
	e, p := newEngine(t, doubledouble.New(kernel.Default())), withCosts(texts)
	if objects := testing.AllocsPerRun(1, func() { sdlcp.Convert(e, p) }); objects > 10 {
		t.Errorf("%v objects for %d numbers", objects, len(texts))
	}
}
