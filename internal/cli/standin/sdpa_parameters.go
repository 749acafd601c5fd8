package standin

import (
	"fmt"
	"unicode"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
)

// Variant is a member of the SDPA family, by the name of its program.
type Variant string

// The variants differ in their defaults.
const (
	SDPA    Variant = "sdpa"
	SDPADD  Variant = "sdpa_dd"
	SDPAQD  Variant = "sdpa_qd"
	SDPAGMP Variant = "sdpa_gmp"
)

// The lines of param.sdpa from the second to the tenth. Only the epsilons, lambdaStar and omegaStar have an effect.
const (
	epsilonStar = iota
	lambdaStar
	omegaStar
	lowerBound
	upperBound
	betaStar
	betaBar
	gammaStar
	epsilonDash
	realCount
)

// The print formats, which end param.sdpa.
const (
	xVecPrint = iota
	xMatPrint
	yMatPrint
	infPrint
	formatCount
)

func realNames() [realCount]string {
	return [...]string{"epsilonStar", "lambdaStar", "omegaStar", "lowerBound", "upperBound", "betaStar", "betaBar", "gammaStar", "epsilonDash"}
}

func formatNames() [formatCount]string { return [...]string{"xPrint", "XPrint", "YPrint", "infPrint"} }

type sdpaParameters struct {
	maxIteration int
	reals        [realCount]number.Number
	// precision is SDPA-GMP's, in bits. It is only repeated, as the solver takes the bits that the epsilons need.
	precision int
	formats   [formatCount]printFormat
	// exhaustive tells that an epsilon was zero. It has its default again, but the solve goes as far as float64 would.
	exhaustive bool
}

// The defaults of SDPA, and of its wide variants.
const (
	plainIterations, wideIterations, stableIterations = 100, 200, 1000
	plainEpsilon, wideEpsilon                         = 1e-7, 1e-30
	gmpBits                                           = 200
)

// parameters returns the variant's defaults, changed by the file at path if there is a path.
func (v Variant) parameters(stable bool, path string) (sdpaParameters, error) {
	p, epsilon := sdpaParameters{maxIteration: wideIterations}, wideEpsilon
	switch v {
	case SDPA:
		p.maxIteration, epsilon = plainIterations, plainEpsilon
	case SDPAGMP:
		p.precision = gmpBits
	}
	if stable {
		p.maxIteration = stableIterations
	}
	defaults := [realCount]float64{
		epsilonStar: epsilon, epsilonDash: epsilon,
		lambdaStar: 100, omegaStar: 2,
		// The rest are only echoed: they tune an algorithm that is not the one running.
		lowerBound: -1e5, upperBound: 1e5, betaStar: 0.1, betaBar: 0.2, gammaStar: 0.9,
	}
	for i, value := range defaults {
		p.reals[i] = number.Of(value)
	}
	if path != "" {
		if err := p.read(path); err != nil {
			return p, err
		}
	}
	for _, i := range [...]int{epsilonStar, epsilonDash} {
		if p.reals[i].IsZero() {
			p.reals[i], p.exhaustive = number.Of(epsilon), true
		}
	}
	for i, format := range v.formats(report.DigitsOf(least(p.reals[epsilonStar], p.reals[epsilonDash]))) {
		if p.formats[i].text == "" {
			p.formats[i] = format
		}
	}
	return p, nil
}

// formats returns the defaults. Those of the wide variants grow to show the digits that were asked for.
func (v Variant) formats(digits int) [formatCount]printFormat {
	// The epsilons are absolute, so an entry above 1 needs more digits than they name.
	const fewest, spare = 40, 10
	if v == SDPA {
		entry := scientific("8", 3)
		return [...]printFormat{entry, entry, entry, scientific("10", 16)}
	}
	f := scientific("", max(fewest, digits+spare))
	return [...]printFormat{f, f, f, f}
}

// read takes as many lines as the file has.
func (p *sdpaParameters) read(path string) error {
	place := 0
	return readLines(path, func(line string, _ int) (err error) {
		name, index, format := "", place-1, place-1-realCount
		switch {
		case place == 0:
			name, err = "maxIteration", readCount(line, &p.maxIteration)
		case index == epsilonStar || index == epsilonDash:
			name, err = realNames()[index], readEpsilon(line, &p.reals[index])
		case index < realCount:
			name, err = realNames()[index], readNumber(line, &p.reals[index])
		case format == 0 && unicode.IsDigit(rune(line[0])):
			name, err = "precision", readCount(line, &p.precision)
			place-- // only SDPA-GMP's files have this line, so the formats are still to come
		case format < formatCount:
			name, err = formatNames()[format], readFormat(line, &p.formats[format])
		}
		place++
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
}

func (p *sdpaParameters) print(out *report.Printer) {
	info := p.formats[infPrint]
	if info.isHidden() {
		out.Printf("%s\n", noPrint)
		return
	}
	out.Printf("** Parameters **\nmaxIteration = %d\n", p.maxIteration)
	for i, name := range realNames() {
		out.Printf("%-12s = %s\n", name, info.of(p.reals[i]))
	}
	if p.precision > 0 {
		out.Printf("precision    = %d\n", p.precision)
	}
	for i, name := range formatNames() {
		out.Printf("%-12s = %s \n", name, p.formats[i].text)
	}
}
