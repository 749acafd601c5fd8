package sdlcpsolve

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"testing"
)

func TestPlantedModelsAreCertified(t *testing.T) {
	const seeds = 60
	for _, verdict := range []Status{Optimal, PrimalInfeasible, DualInfeasible} {
		proven := 0
		for seed := range uint64(seeds) {
			p, sense := plant(seed, verdict), 1-2*int(seed%2)
			problem, options := must(NewConic(p.model(sense))), Options{Threads: 1}
			found := must(Certify(t.Context(), problem, CertifyOptions{Solve: options}))
			optimum := big.NewRat(int64(sense*p.optimum), 10)
			isOutside := found.Lower != nil && found.Lower.Cmp(optimum) > 0 || found.Upper != nil && found.Upper.Cmp(optimum) < 0
			if verdict == Optimal && isOutside || found.Status != verdict && found.Status != Inaccurate {
				t.Fatalf("%s, seed %d: %s, with %v and %v about %v", verdict, seed, found.Status, found.Lower, found.Upper, optimum)
			}
			if found.Status != verdict {
				t.Log(verdict, seed, found.LowerReason, found.UpperReason)
				continue
			}
			proven++
			var file bytes.Buffer
			if err := found.Proof.Write(&file); err != nil {
				t.Fatal(err)
			}
			again := must(CheckProof(t.Context(), problem, must(ReadProof(&file, "proof")), options))
			if fmt.Sprint(again.Status, again.Lower, again.Upper) != fmt.Sprint(found.Status, found.Lower, found.Upper) {
				t.Errorf("%s, seed %d: found %+v, and checked %+v", verdict, seed, found, again)
			}
		}
		if proven < seeds {
			t.Errorf("%s: %d of %d are proven", verdict, proven, seeds)
		}
	}
}

func TestCertifyRefusalsAndStops(t *testing.T) {
	pentagon := example("pentagon.dat-s")
	wantError(t, errorOf(Certify(t.Context(), nil, CertifyOptions{})), ErrInput, "nil")
	wantError(t, errorOf(Certify(t.Context(), example("lcp.sdlcp"), CertifyOptions{})), ErrInput, "no objective")
	wantError(t, errorOf(Certify(t.Context(), pentagon, CertifyOptions{Solve: Options{Threads: -1}})), ErrOptions, "thread")
	wantError(t, errorOf(CheckProof(t.Context(), pentagon, new(Proof), Options{})), ErrInput, "nil")
	other := must(Certify(t.Context(), example("mantel.dat-s"), CertifyOptions{})).Proof
	wantError(t, errorOf(CheckProof(t.Context(), pentagon, other, Options{})), ErrProof, "other data")

	ctx, cancel := context.WithCancel(t.Context())
	found := must(Certify(ctx, pentagon, CertifyOptions{Solve: Options{OnIteration: func(Record) { cancel() }}}))
	if found.Status != Interrupted || found.Proof != nil || found.LowerReason == "" {
		t.Errorf("%+v", found)
	}
}

func ExampleCertify() {
	problem, _ := ReadProblemFile("examples/mantel.dat-s", ReadOptions{})
	bounds, _ := Certify(context.Background(), problem, CertifyOptions{})
	fmt.Println(bounds.Status, bounds.Lower, bounds.Upper)
	// Output: optimal 1/2 1/2
}
