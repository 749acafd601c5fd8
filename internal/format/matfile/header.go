package matfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
)

// HeadBytes is how much of a file Recognises wants to see.
const HeadBytes = 512

// Recognises reports whether a file that begins so is one that MATLAB's or Octave's save wrote, of any version.
func Recognises(head []byte) bool {
	_, version := versionOf(head)
	return version == version5 || isOctaveText(head) || otherFormat(head) != "" || bytes.HasPrefix(head, []byte("MATLAB 5.0 MAT-file"))
}

// byteOrder returns that of a file of version 5, and refuses any other.
func byteOrder(head []byte) (binary.ByteOrder, error) {
	order, version := versionOf(head)
	other := otherFormat(head)
	switch {
	case version == version5:
		return order, nil
	case other != "":
		return nil, fmt.Errorf("this is %s, which is not read; load it in MATLAB or Octave, and save it again with save('new.mat', '-v7')", other)
	case len(head) < headerBytes:
		return nil, errors.New("the file ends within the header of a MAT file")
	default:
		return nil, errors.New("the header of this MAT file is damaged; was it copied as text?")
	}
}

func versionOf(head []byte) (binary.ByteOrder, uint16) {
	for _, order := range byteOrders {
		if len(head) >= headerBytes && order.Uint16(head[orderAt:]) == orderMark {
			return order, order.Uint16(head[versionAt:])
		}
	}
	return nil, 0
}

var byteOrders = [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian}

// otherFormat names the format, if it is another that save writes.
func otherFormat(head []byte) string {
	_, version := versionOf(head)
	switch {
	case version == version7, bytes.HasPrefix(head, []byte("MATLAB 7.3 MAT-file")):
		return "a MAT file of version 7.3"
	case bytes.HasPrefix(head, []byte("\x89HDF\r\n\x1a\n")):
		return "an HDF5 file"
	case bytes.HasPrefix(head, []byte("Octave-1-")):
		return "a file in Octave's binary format"
	case isVersion4(head):
		return "a MAT file of version 4"
	default:
		return ""
	}
}

// isVersion4 recognises the header of a first variable, since such a file has none of its own.
func isVersion4(head []byte) bool {
	// The type's four decimal digits are the machine, a zero, the storage and the kind.
	const largestType = 4052
	for _, order := range byteOrders {
		var h struct{ Type, Rows, Cols, Complex, NameBytes uint32 }
		size, err := binary.Decode(head, order, &h)
		if err == nil && h.Type <= largestType && h.Complex <= 1 && h.NameBytes > 1 && h.NameBytes <= longestName+1 &&
			bytes.IndexByte(head[size:], 0) == int(h.NameBytes)-1 {
			return true
		}
	}
	return false
}
