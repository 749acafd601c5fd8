package sdpa

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

func TestArchives(t *testing.T) {
	for _, extension := range []string{"gz", "bz2", "xz", "zst"} {
		t.Run(extension, func(t *testing.T) {
			packed, err := os.ReadFile("testdata/sample.dat-s." + extension)
			if err != nil {
				t.Fatal(err)
			}
			got, err := Read(iotest.OneByteReader(bytes.NewReader(packed)), "pipe", textfile.Options{})
			checkProblem(t, got, err, sample())
			got, _, err = readText(string(packed)+strings.Repeat("\x00", 511), "")
			checkProblem(t, got, err, sample())
			for length := 6; length < len(packed); length++ {
				_, _, err = readText(string(packed[:length]), "")
				checkError(t, err, 0, "archive is")
				if t.Failed() {
					t.Fatalf("when cut to %d bytes of %d", length, len(packed))
				}
			}
			packed[len(packed)/2] ^= 0x10
			_, _, err = readText(string(packed), "")
			checkError(t, err, 0, "archive is")
		})
	}
}

func TestUnreadArchive(t *testing.T) {
	_, _, err := readText("PK\x03\x04\x14\x00", "")
	checkError(t, err, 0, "zip")
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	err = errors.Join(err, w.Close())
	if err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestUTF16(t *testing.T) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			text, err := unicode.UTF16(order, mark).NewEncoder().String("\"réseau Σ\r\n" + sampleSparse)
			if err != nil {
				t.Fatal(err)
			}
			for _, file := range []string{text, gzipped(t, text)} {
				got, _, err := readText(file, "")
				checkProblem(t, got, err, sample())
			}
		}
	}
}

func TestFailedReadIsNotTheEnd(t *testing.T) {
	for _, text := range []string{sampleSparse, sampleDense} {
		_, err := Read(io.MultiReader(strings.NewReader(text), iotest.ErrReader(errors.New("disk failed"))), "f", textfile.Options{})
		checkError(t, err, strings.Count(text, "\n")+1, "disk failed")
	}
}
