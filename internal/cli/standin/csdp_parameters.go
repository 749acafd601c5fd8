package standin

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

const csdpParameterFile = "param.csdp"

// CSDP's defaults.
const csdpTolerance, csdpInfeasibilityRatio, csdpIterations = 1e-8, 1e8, 100

// csdpParameters are the keys of param.csdp that have an effect, under CSDP's names.
type csdpParameters struct {
	axtol, atytol, objtol, pinftol, dinftol number.Number
	maxiter, printlevel                     int
}

// readCSDPParameters warns of what it cannot use and goes on, as CSDP has no exit code for a bad parameter.
func readCSDPParameters(warn func(textfile.Warning)) csdpParameters {
	tolerance, ratio := number.Of(csdpTolerance), number.Of(csdpInfeasibilityRatio)
	p := csdpParameters{axtol: tolerance, atytol: tolerance, objtol: tolerance, pinftol: ratio, dinftol: ratio, maxiter: csdpIterations, printlevel: 1}
	if _, err := os.Stat(csdpParameterFile); errors.Is(err, fs.ErrNotExist) {
		return p
	}
	err := readLines(csdpParameterFile, func(line string, number int) error {
		key, value, _ := strings.Cut(line, "=")
		key = strings.TrimSpace(key)
		if changed, err := p.with(key, value); err == nil {
			p = changed
		} else if line[0] != '#' {
			warn(textfile.Warning{File: csdpParameterFile, Line: number, Message: fmt.Sprintf("%s is ignored: %v", key, err)})
		}
		return nil
	})
	if fault, ok := errors.AsType[*textfile.Error](err); ok {
		warn(textfile.Warning{File: fault.File, Line: fault.Line, Message: fault.Cause})
	}
	return p
}

func (p csdpParameters) with(key, value string) (csdpParameters, error) {
	var err error
	switch strings.ToLower(key) {
	case "axtol":
		err = readPositive(value, &p.axtol)
	case "atytol":
		err = readPositive(value, &p.atytol)
	case "objtol":
		err = readPositive(value, &p.objtol)
	case "pinftol":
		err = readPositive(value, &p.pinftol)
	case "dinftol":
		err = readPositive(value, &p.dinftol)
	case "maxiter":
		err = readCount(value, &p.maxiter)
	case "printlevel":
		err = readCount(value, &p.printlevel)
	case "minstepfrac", "maxstepfrac", "minstepp", "minstepd", "usexzgap", "tweakgap", "affine", "perturbobj", "fastmode":
		// These tune an algorithm that is not the one running.
	default:
		err = errors.New("no such parameter")
	}
	return p, err
}

// options has a tolerance that is enough for all three, since CSDP's divisors are no smaller than those of DIMACS.
func (p csdpParameters) options() solver.Options {
	options := newOptions(least(p.axtol, least(p.atytol, p.objtol)), p.maxiter)
	options.PrimalRayResidual, options.DualRayResidual = 1/p.dinftol.Float64(), 1/p.pinftol.Float64()
	return options
}
