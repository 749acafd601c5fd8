package bench

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ulikunitz/xz"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
)

// reference returns the optimum of the known problem that the file holds, or
// nothing. Names prove nothing, so it goes by the checksum of the content.
func reference(known []sdplib.Problem, path string, m, n int) string {
	if !slices.ContainsFunc(known, func(p sdplib.Problem) bool { return p.M == m && p.N == n }) {
		return "" // spares most files a second reading
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "" // a pipe cannot be read twice
	}
	sum, err := unpackedChecksum(path)
	if i := slices.IndexFunc(known, func(p sdplib.Problem) bool { return p.SHA256 == sum }); err == nil && i >= 0 {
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
	var content io.Reader = bufio.NewReader(file)
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		content, err = gzip.NewReader(content)
	case ".bz2":
		content = bzip2.NewReader(content)
	case ".xz":
		content, err = xz.NewReader(content)
	}
	if err != nil {
		return "", err
	}
	return sdplib.Checksum(content)
}
