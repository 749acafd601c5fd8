package unpack

import (
	"bufio"
	"compress/bzip2"
	"io"
	"strings"
)

func startsBzip2(head string) bool { return strings.HasPrefix(head, "BZh") }

func decodeBzip2(packed *bufio.Reader) (io.Reader, error) {
	return bzip2.NewReader(&untilTrailer{packed: packed, isTrailer: isBzip2Trailer}), nil
}

// isBzip2Trailer looks for a mark of 48 bits, a checksum of 32, and up to 7 that fill the last byte.
func isBzip2Trailer(t tail) bool {
	const mark, mask = 0x177245385090, 1<<48 - 1
	bits := t.high<<32 | t.low>>32
	for fill := range 8 {
		if bits>>fill&mask == mark {
			return true
		}
	}
	return false
}
