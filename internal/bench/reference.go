package bench

import (
	"os"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// reference returns the optimum of the known problem that the file holds, or
// nothing. Names prove nothing, so it goes by the checksum of the content.
func reference(known []sdplib.Problem, path string, m, n int) string {
	if !slices.ContainsFunc(known, func(p sdplib.Problem) bool { return p.M == m && p.N == n }) {
		return "" // spares most files a second reading
	}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return "" // a pipe cannot be read twice
	}
	sum, err := unpackedChecksum(path)
	i := slices.IndexFunc(known, func(p sdplib.Problem) bool { return p.SHA256 == sum })
	if err == nil && i >= 0 {
		return known[i].Optimum
	}
	return ""
}

func unpackedChecksum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	content, err := sdpa.Unpack(file)
	if err != nil {
		return "", err
	}
	return sdplib.Checksum(content)
}
