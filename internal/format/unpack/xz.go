package unpack

import (
	"bufio"
	"encoding/binary"
	"hash/crc32"
	"io"
	"strings"

	"github.com/ulikunitz/xz"
)

const xzMagic = "\xfd7zXZ\x00"

func startsXZ(head string) bool { return strings.HasPrefix(head, xzMagic) }

// decodeXZ insists on the footer. The library takes a file that is cut
// between two blocks for a complete one, which would drop entries unseen.
func decodeXZ(packed *bufio.Reader) (io.Reader, error) {
	content, err := xz.NewReader(&untilTrailer{packed: packed, isTrailer: isXZFooter})
	return xzStream{content}, err
}

// isXZFooter looks for a checksum, the six bytes that it covers, and "YZ".
func isXZFooter(t tail) bool {
	if uint16(t.low) != 'Y'<<8|'Z' {
		return false
	}
	footer := binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint32(nil, uint32(t.high)), t.low)
	return binary.LittleEndian.Uint32(footer) == crc32.ChecksumIEEE(footer[4:10])
}

// xzStream tells the filters that the library lacks from damage.
type xzStream struct{ content *xz.Reader }

func (x xzStream) Read(p []byte) (int, error) {
	n, err := x.content.Read(p)
	// The library has no value for this error, which it gives once the block header's checksum has passed.
	if err != nil && err.Error() == "xz: unsupported filter count" {
		err = refusal("uses a delta filter or one for machine code, such as x86, which is not read; unpack it with xz -d")
	}
	return n, err
}
