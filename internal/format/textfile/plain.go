package textfile

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// EndOfFileInDOS is the byte that old editors end a file with.
const EndOfFileInDOS = 0x1a

// Plain undoes what editors and web pages do to the blanks and minus signs of a line.
func Plain(line []byte) []byte {
	for _, c := range line {
		if c >= utf8.RuneSelf {
			return bytes.Map(plainRune, line)
		}
	}
	return line
}

func plainRune(r rune) rune {
	switch {
	case r == '\u2212', r == '\u2013':
		return '-'
	case r == '\ufeff', r == '\u200b':
		return -1
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}
