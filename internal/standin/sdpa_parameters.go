package standin

import (
	"fmt"
	"os"
	"strings"
	"unicode"

	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// Variant is a member of the SDPA family, by the name of its program.
type Variant string

// The variants differ in their defaults.
const (
	SDPA    Variant = "sdpa"
	SDPADD  Variant = "sdpa_dd"
	SDPAGMP Variant = "sdpa_gmp"
)

// The lines of param.sdpa from the second to the tenth. Only the two epsilons have an effect.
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
	for i, format := range v.formats(digitsOf(least(p.reals[epsilonStar], p.reals[epsilonDash]))) {
		if p.formats[i] == "" {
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
		return [...]printFormat{"%+8.3e", "%+8.3e", "%+8.3e", "%+10.16e"}
	}
	f := printFormat(fmt.Sprintf("%%+.%de", max(fewest, digits+spare)))
	return [...]printFormat{f, f, f, f}
}

// read takes as many lines as the file has.
func (p *sdpaParameters) read(path string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	place := 0
	for i, line := range strings.Split(string(content), "\n") {
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		name, index, format := "", place-1, place-1-realCount
		switch {
		case place == 0:
			name, err = "maxIteration", readCount(line, &p.maxIteration)
		case index == epsilonStar || index == epsilonDash:
			name, err = realNames()[index], readPositive(line, &p.reals[index])
		case index < realCount:
			name, err = realNames()[index], readNumber(line, &p.reals[index])
		case format == 0 && unicode.IsDigit(rune(line[0])):
			name, err = "precision", readCount(line, &p.precision)
			place--
		case format < formatCount:
			name, err = formatNames()[format], readFormat(line, &p.formats[format])
		}
		place++
		if err != nil {
			return &sdpa.Error{File: path, Line: i + 1, Cause: fmt.Sprintf("%s: %v", name, err)}
		}
	}
	return nil
}

func (p *sdpaParameters) print(out *report.Printer) {
	info := p.formats[infPrint]
	if info == noPrint {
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
		out.Printf("%-12s = %s \n", name, p.formats[i])
	}
}
