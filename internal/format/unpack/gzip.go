package unpack

import (
	"bufio"
	"compress/gzip"
	"io"
	"strings"
)

func startsGzip(head string) bool { return strings.HasPrefix(head, "\x1f\x8b") }

// newGzipDecoder keeps its buffers from stream to stream, of which bgzip writes thousands.
func newGzipDecoder() decoder {
	var content gzip.Reader
	return func(packed *bufio.Reader) (io.Reader, error) {
		err := content.Reset(packed)
		content.Multistream(false)
		return &content, err
	}
}
