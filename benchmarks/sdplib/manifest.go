// Package sdplib describes the 92 problems of SDPLIB 1.2. It holds none of their data.
package sdplib

import (
	"crypto/sha256"
	_ "embed" // for the manifest
	"encoding/csv"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
)

// Status is what a solver should find.
type Status string

// The statuses. An ill-posed problem has no trustworthy optimum.
const (
	Optimal          Status = "optimal"
	PrimalInfeasible Status = "primal_infeasible"
	DualInfeasible   Status = "dual_infeasible"
	IllPosed         Status = "ill_posed"
)

// Problem is one row of the manifest.
type Problem struct {
	Name string
	M, N int
	// SHA256 is the checksum of the uncompressed file, in hexadecimal.
	SHA256 string
	Status Status
	// Optimum is a decimal, often with more digits than a float64 holds, and
	// Source says who computed it. Both are empty unless Status is Optimal.
	Optimum, Source string
}

// Extension ends the name of every file of the library.
const Extension = ".dat-s"

//go:embed manifest.csv
var manifest string

// Parsed on first use, so that a plain solve does not pay for it.
var problems = sync.OnceValue(func() []Problem {
	parsed, err := parse(manifest)
	if err != nil {
		panic(fmt.Sprintf("sdplib: the built-in manifest is malformed: %v", err))
	}
	return parsed
})

// Problems returns the manifest, in the natural order of names. Callers must not change it.
func Problems() []Problem { return problems() }

// Checksum returns the checksum of content in the form of Problem.SHA256.
func Checksum(content io.Reader) (string, error) {
	hash := sha256.New()
	if _, err := io.Copy(hash, content); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func parse(text string) ([]Problem, error) {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		return nil, err
	}
	var parsed []Problem
	for _, row := range rows[1:] {
		m, errM := strconv.Atoi(row[1])
		n, errN := strconv.Atoi(row[2])
		if err := errors.Join(errM, errN); err != nil {
			return nil, err
		}
		parsed = append(parsed, Problem{
			Name: row[0], M: m, N: n, SHA256: row[3], Status: Status(row[4]), Optimum: row[5], Source: row[6],
		})
	}
	return parsed, nil
}
