package unpack

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
)

// counts are the archives that hold count(100) in a single stream.
var counts = []string{"count.gz", "count.bz2", "count.xz", "count.zst", "unchecked.zst"}

// count returns what seq prints for each limit in turn.
func count(limits ...int) string {
	var text strings.Builder
	for _, limit := range limits {
		for i := range limit {
			fmt.Fprintln(&text, i+1)
		}
	}
	return text.String()
}

func fixture(tb testing.TB, name string) string {
	tb.Helper()
	packed, err := os.ReadFile("testdata/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(packed)
}

func readAll(r io.Reader, limit int64) (string, error) {
	text, err := Open(r, limit)
	if err != nil {
		return "", err
	}
	content, err := io.ReadAll(text)
	return string(content), err
}

const roomy = 1 << 20

// checkContent reads as from a file, and as from the slowest pipe.
func checkContent(t *testing.T, what, packed, want string) {
	t.Helper()
	for _, r := range []io.Reader{strings.NewReader(packed), iotest.OneByteReader(strings.NewReader(packed))} {
		if got, err := readAll(r, roomy); got != want || err != nil {
			t.Errorf("%s: read %d bytes, want %d; error %v", what, len(got), len(want), err)
		}
	}
}

func checkFault(t *testing.T, what, packed, cause string) {
	t.Helper()
	if _, err := readAll(strings.NewReader(packed), roomy); err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("%s: error %v, want %q", what, err, cause)
	}
}

func TestPaddingAndSeveralStreams(t *testing.T) {
	contents := map[string]string{
		"parallel.zst": count(100),
		"repeated.zst": strings.Repeat("x", 400_000),
		"offsets.bz2":  count(1, 3, 5, 6, 9, 10, 21, 34),
	}
	for _, name := range counts {
		contents[name] = count(100)
	}
	for name, want := range contents {
		for _, zeros := range []int{0, 1, 2, 3, 4, 5, 11, 10240} {
			what, padded := fmt.Sprintf("%s and %d zeros", name, zeros), fixture(t, name)+strings.Repeat("\x00", zeros)
			checkContent(t, what, padded, want)
			checkContent(t, what+", twice", padded+padded, want+want)
		}
	}
}

func TestLargestWindow(t *testing.T) {
	checkContent(t, "zstd --long", fixture(t, "long.zst"), count(100))
}

const skippable = "\x5e\x2a\x4d\x18\x03\x00\x00\x00abc"

func TestSkippableFrames(t *testing.T) {
	const empty = "\x50\x2a\x4d\x18\x00\x00\x00\x00"
	frame := fixture(t, "count.zst")
	checkContent(t, "around two frames", skippable+frame+empty+frame+skippable+empty, count(100, 100))
	for length := 1; length < len(skippable); length++ {
		checkFault(t, fmt.Sprintf("cut to %d bytes", length), frame+skippable[:length], "truncated")
	}
}

func TestCutIsNeverTheEnd(t *testing.T) {
	for _, name := range counts {
		packed := fixture(t, name)
		for length := 1; length < len(packed); length++ {
			what := fmt.Sprintf("%s cut to %d bytes", name, length)
			if length >= longestMagic {
				checkFault(t, what, packed[:length], "archive is truncated")
			}
			checkFault(t, what+" in its second stream", packed+packed[:length], "archive is truncated")
			// A crash can leave zeros in place of the rest.
			if strings.Trim(packed[length:], "\x00") != "" {
				checkFault(t, what+" and padded", packed+packed[:length]+strings.Repeat("\x00", 512), "archive ")
			}
		}
	}
}

func TestDamage(t *testing.T) {
	for _, name := range []string{"count.gz", "count.bz2", "count.xz", "count.zst"} {
		packed := []byte(fixture(t, name))
		packed[len(packed)/2] ^= 0x10
		checkFault(t, name, string(packed), "archive is corrupt")
	}
}

func TestOtherDataAfterTheEnd(t *testing.T) {
	for _, name := range counts {
		for _, rest := range []string{"\n", "1 1 1 1 1\n", "\x00\x00\x00\x001 1 1 1 1\n"} {
			checkFault(t, name, fixture(t, name)+rest, "followed by other data")
		}
	}
}

func TestRefusalNamesTheCause(t *testing.T) {
	for name, cause := range map[string]string{
		"delta.xz":       "the xz archive uses a delta filter",
		"x86.xz":         "such as x86",
		"window.zst":     "the zstd archive needs a window of more than the limit of 128 MiB",
		"dictionary.zst": "the zstd archive needs a dictionary",
	} {
		checkFault(t, name, fixture(t, name), cause)
	}
	checkFault(t, "a single segment of 1 GiB", zstdMagic+"\xa0\x00\x00\x00\x40\x01\x00\x00", "needs a window")
}

func TestLimitSpansStreams(t *testing.T) {
	for _, name := range counts {
		packed := fixture(t, name)
		_, err := readAll(strings.NewReader(packed+packed), int64(len(count(100, 100))-1))
		if err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s: error %v, want the limit", name, err)
		}
	}
}

func TestFailedDiskIsNotDamage(t *testing.T) {
	failure := &fs.PathError{Op: "read", Path: "f", Err: errors.New("disk failed")}
	for _, name := range counts {
		packed := fixture(t, name)
		for length := range len(packed) + 1 {
			_, err := readAll(io.MultiReader(strings.NewReader(packed[:length]), iotest.ErrReader(failure)), roomy)
			if !errors.Is(err, failure) || strings.Contains(err.Error(), "archive") {
				t.Errorf("%s after %d bytes: error %v", name, length, err)
			}
		}
	}
}

// A parser that meets a bad line drops the text unread.
func TestZstdLeavesNoGoroutine(t *testing.T) {
	const dropped = 20
	before := runtime.NumGoroutine()
	for range dropped {
		if _, err := Open(strings.NewReader(fixture(t, "repeated.zst")), roomy); err != nil {
			t.Fatal(err)
		}
	}
	if after := runtime.NumGoroutine(); after >= before+dropped {
		t.Errorf("%d goroutines, from %d", after, before)
	}
}

func FuzzPadding(f *testing.F) {
	for _, name := range counts {
		f.Add(fixture(f, name))
	}
	f.Add(skippable + fixture(f, "count.zst"))
	f.Fuzz(func(t *testing.T, packed string) {
		if a, _ := openArchive(nil, packed, roomy); a == nil {
			return
		}
		if content, err := readAll(strings.NewReader(packed), roomy); err == nil {
			checkContent(t, "padded", packed+"\x00\x00\x00", content)
		}
	})
}
