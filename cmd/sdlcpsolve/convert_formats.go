package main

import (
	"errors"
	"io"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/cbf"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/sedumi"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// conversion is a problem that is ready to be written, and what the format makes of it that a user should know.
type conversion struct {
	write   func(io.Writer) error
	caveats []string
}

func writing[T any](write func(io.Writer, T) error, problem T, decimals *sdlcp.Decimals, caveats []string) conversion {
	if decimals.HasFraction() {
		caveats = append(caveats, "the file has fractions p/q, which other solvers misread")
	}
	return conversion{func(w io.Writer) error { return write(w, problem) }, caveats}
}

func convert(problem sdlcp.Problem, to fileFormat, memoryLimit int64) (conversion, error) {
	isConic := to == cbfFile || to == matFile
	general, ok := problem.(*sdlcp.General)
	if ok {
		switch {
		case to == generalFile:
			return writing(sdpa.WriteGeneral, general, &general.Decimals, nil), nil
		case isConic:
			return conversion{}, errors.New("a general SDLCP has no conic form")
		}
		return conversion{}, errors.New("a general SDLCP has no SDPA form")
	}
	given, form := problem.(*sdlcp.Conic), restate.ForFiles(problem)
	switch {
	case isConic:
		return convertModel(sdlcp.TripletsOf(given), to), nil
	case form == nil:
		return convertSDP(given, to, nil, memoryLimit)
	}
	sdp, err := form.Apply(given)
	if err != nil {
		return conversion{}, err
	}
	arrowed, err := sdpa.WithArrows(sdp)
	if err != nil {
		return conversion{}, err
	}
	return convertSDP(arrowed, to, restatingCaveats(sdp, form, to), memoryLimit)
}

func convertModel(model *sdlcp.Triplets, to fileFormat) conversion {
	if to == cbfFile {
		return writing(cbf.Write, model, &model.Decimals, cbf.Caveats(model))
	}
	return writing(sedumi.Write, model, new(sdlcp.Decimals), sedumi.Caveats(model))
}

func convertSDP(sdp *sdlcp.Conic, to fileFormat, caveats []string, memoryLimit int64) (conversion, error) {
	switch to {
	case sparseFile:
		return writing(sdpa.WriteSparse, sdp, &sdp.Decimals, caveats), nil
	case denseFile:
		return writing(sdpa.WriteDense, sdp, &sdp.Decimals, caveats), nil
	case complexFile:
		return writing(sdpa.WriteComplex, sdp, &sdp.Decimals, caveats), nil
	}
	general, err := sdpa.Restate(sdp, memoryLimit)
	return writing(sdpa.WriteGeneral, general, &sdp.Decimals, caveats), err
}

// restatingCaveats says how an SDP's file differs from the model that the SDP restates.
func restatingCaveats(sdp *sdlcp.Conic, e *restate.Map, to fileFormat) (caveats []string) {
	if e.Dualised() {
		caveats = append(caveats, "SDPA's primal is this problem's dual, which takes fewer variables")
	}
	if e.Negated() {
		caveats = append(caveats, "SDPA's primal minimises, so the objective changes sign")
	}
	offset := textfile.Datum{Float: sdp.Offset, Decimal: sdp.OffsetDecimal}
	if !offset.IsZero() {
		caveats = append(caveats, "SDPA has no constant in the objective, so add "+offset.Text(&sdp.Decimals)+" to that of the new file")
	}
	if slices.ContainsFunc(sdp.Blocks, func(b sdlcp.Block) bool { return b.Cone == sdlcp.SecondOrder }) {
		caveats = append(caveats, "SDPA has no second-order cones, so each becomes an arrow-shaped block")
	}
	if to != complexFile && len(e.Embedded()) > 0 {
		caveats = append(caveats, "each Hermitian matrix becomes a real one of twice the order; a .dat-c file would keep it")
	}
	return caveats
}
