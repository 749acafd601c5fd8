package matfile

// A file is a header and then elements. An element is a tag, which gives a type and
// a length in bytes, and then its data, padded to a multiple of eight bytes.
const (
	headerBytes = 128
	// The header ends in a version, and in the letters MI as one 16-bit number.
	versionAt, orderAt = 124, 126
	version5, version7 = 0x0100, 0x0200
	orderMark          = 'M'<<8 | 'I'

	longestName = 63

	tagBytes = 8
	// A small element has its length in the upper half of the tag's first word, and its data in the second.
	smallBytes, smallLengthShift = 4, 16
)

// dataType is how an element's data are stored, which may be narrower than the class of their array.
type dataType uint32

const (
	typeInt8       dataType = 1
	typeUint8      dataType = 2
	typeInt16      dataType = 3
	typeUint16     dataType = 4
	typeInt32      dataType = 5
	typeUint32     dataType = 6
	typeSingle     dataType = 7
	typeDouble     dataType = 9
	typeInt64      dataType = 12
	typeUint64     dataType = 13
	typeMatrix     dataType = 14
	typeCompressed dataType = 15
	typeUTF8       dataType = 16
	typeUTF16      dataType = 17
	typeUTF32      dataType = 18
)

// width returns the bytes in one number, or 0 if the type has no numbers.
func (t dataType) width() int {
	switch t {
	case typeInt8, typeUint8, typeUTF8:
		return 1
	case typeInt16, typeUint16, typeUTF16:
		return 2
	case typeInt32, typeUint32, typeSingle, typeUTF32:
		return 4
	case typeInt64, typeUint64, typeDouble:
		return 8
	default:
		return 0
	}
}

// flags is the first word of an array: its class, and the bits below.
type flags uint32

const (
	classMask   flags = 0xff
	flagLogical flags = 0x200
	flagComplex flags = 0x800

	classCell   flags = 1
	classStruct flags = 2
	classChar   flags = 4
	classSparse flags = 5
	// The classes from classDouble to classUint64 are dense numbers.
	classDouble flags = 6
	classUint64 flags = 15
	// classHandle is that of strings, tables and the like. It alone has no dimensions.
	classHandle flags = 17
)

func padding(length int64) int64 { return -length & (tagBytes - 1) }
