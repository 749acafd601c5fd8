package checkpoint

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// The solver's state lies in a file beside the point's, so that any program can still read that.

// StatePath names it.
func StatePath(path string) string { return path + ".state" }

// stateHeader comes before the state. That is written before its point, so it also
// belongs to the point before: a kill between the two writes leaves them together.
type stateHeader struct {
	Magic  [16]byte
	Points [2]uint64
	Sum    uint32
}

var stateMagic = [16]byte([]byte("sdlcpsolve state"))

func writeState(w io.Writer, state []byte, points [2]uint64) error {
	if err := binary.Write(w, binary.LittleEndian, stateHeader{stateMagic, points, crc32.ChecksumIEEE(state)}); err != nil {
		return err
	}
	_, err := w.Write(state)
	return err
}

// Restore returns the point that was read from path, with the state beside it if that is its own.
func Restore(path string, problem sdlcp.Problem, point sdlcp.Solution, warn func(textfile.Warning)) sdlcp.Solution {
	state, err := readState(StatePath(path), restate.ForFiles(problem).Push(point))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		warn(textfile.Warning{File: StatePath(path), Message: err.Error() + "; going on from the point alone"})
	}
	point.State = state
	return point
}

func readState(path string, point sdlcp.Solution) ([]byte, error) {
	content, err := os.ReadFile(path)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, failure.Err
	}
	var header stateHeader
	size, err := binary.Decode(content, binary.LittleEndian, &header)
	switch {
	case err != nil || header.Magic != stateMagic || header.Sum != crc32.ChecksumIEEE(content[size:]):
		return nil, errors.New("this is no solver's state, or is damaged")
	case !slices.Contains(header.Points[:], point.Fingerprint()):
		return nil, errors.New("this state belongs to another point")
	default:
		return content[size:], nil
	}
}

// holdsState reports whether a file is missing or is a state, and so may be replaced.
func holdsState(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	defer file.Close()
	var magic [len(stateMagic)]byte
	count, _ := io.ReadFull(file, magic[:])
	return bytes.HasPrefix(stateMagic[:], magic[:count])
}
