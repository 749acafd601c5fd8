package sdpa

import (
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func TestDialects(t *testing.T) {
	for _, c := range []struct{ name, text, warning string }{
		{"plain", sampleSparse, ""},
		{"labels", "\"title\n* more\n2 = mDIM\n2=nBLOCK (1-2)\n(2, -2) bLOCKsTRUCT 7\n{10, 0.5} = c\n" + sampleEntries, ""},
		{"block marked S", edited("2 -2", "2S -2"), ""},
		{"commas", edited(" ", ","), ""},
		{"semicolons", edited(" ", ";"), ""},
		{"tabs and CRLF", edited(" ", "\t", "\n", "\r\n"), ""},
		{"CR", edited("\n", "\r"), ""},
		{"blank lines", "\n" + edited("\n", "\n \n"), ""},
		{"no final newline", strings.TrimSpace(sampleSparse), ""},
		{"DOS end of file", sampleSparse + "\x1a", ""},
		{"byte-order mark", "\ufeff" + sampleSparse, ""},
		{"Latin-1 comment", "\"r\xe9seau\n" + sampleSparse, ""},
		{"typeset", edited(" ", "\u00a0", "-", "\u2212"), ""},
		{"comments", edited("2 -2", "* 2 by 2\n2 -2", "0.25", "0.25 * entry 6\n# 1 1 1 1 9\n% {\n******"), ""},
		{"lists over lines", edited("2 -2", "2\n-2", "10 ", "10\n"), ""},
		{"Fortran exponents", edited("10 0.5", "1.0D+01 5.0d-01", "0.25", "2.5D-001"), ""},
		{"bare points", edited("0.25", "+.25", "10", "10."), ""},
		{"float indices", edited("1 1 1 1 1", "1.0 1.0 1e0 +1 1"), ""},
		{"entries in braces", sampleHeader + "{" + strings.ReplaceAll(sampleEntries, "\n", "},\n{") + "}", ""},
		{"lower triangle", edited("0 1 1 2", "0 1 2 1"), ""},
		{"unsorted", edited("0 1 1 2 2\n", "") + "0 1 1 2 2\n", ""},
		{"zeros", edited("1 1 1 1 1", "1 1 1 1 1\n1 1 1 2 -0.0") + "2 1 1 1 0\n", ""},
		{"dense", sampleDense, ""},
		{"dense without braces", sampleHeader + "0 2\n2 0\n.5 1\n1 0\n0 0\n1 0\n0 .25\n.25 1\n0 1\n", ""},
		{"dense, five a line", sampleHeader + "0 2 2 0 .5\n1 1 0 0 0\n1 0 0 .25 .25\n1 0 1\n", ""},
		{"both triangles", sampleSparse + "2 1 2 1 0.25\n0 1 2 1 2\n", "f: line 13: entries (i, j) and (j, i) are both given, with the same value, and count once (1 more like it)"},
		{"long cost line", edited("10 0.5", "10 0.5 1 1 1"), "line 4: expected 2 costs but found 5"},
		{"long size line", edited("2 -2", "2 -2 3"), "line 3: expected 2 block sizes but found 3"},
		{"title", "Truss, second try\n" + sampleSparse, "line 1: skipped a line of text"},
		{"integer section", sampleSparse + "*INTEGER\n*1\n*2\n", "line 13: the *INTEGER section"},
		{"rank section", sampleSparse + "*RANK1\n*1\n", "line 13: the *RANK1 section"},
		{"quoted entry", sampleSparse + "\"1 1 2 2 3\"\n", "line 13: skipped a number in quotes"},
		{"stars for a matrix", sampleSparse + "*** 1 2 2 3\n", "line 13: skipped as a comment"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, warnings, err := readText(c.text, "")
			checkProblem(t, got, err, sample())
			checkWarning(t, warnings, c.warning)
			got, err = Read(iotest.OneByteReader(strings.NewReader(c.text)), "f", textfile.Options{})
			checkProblem(t, got, err, sample())
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "empty"},
		{"words\nonly\n", 2, "is it an SDPA file"},
		{"2\n", 1, "ends before the number of blocks"},
		{"2\n2\n2 -2\n10\n", 4, "the 2 costs, after 1"},
		{"2 2\n2 -2\n", 1, "only number on its line"},
		{"2.5\n", 1, "whole number"},
		{"2000000000\n1\n1\n", 1, "from 0 to 50000000"},
		{"1\n0\n", 2, "number of blocks must be from 1"},
		{edited("2 -2", "2000000000 -2"), 3, "to 100000"},
		{edited("2 -2", "-900000000 -900000000"), 3, "add up"},
		{edited("2 -2", "2 0"), 3, "block 2 has size 0"},
		{edited("2 -2", "2"), 3, "expected 2 block sizes but found 1"},
		{edited("10 0.5", "10"), 4, "expected 2 costs but found 1, and line 5"},
		{edited("10 0.5\n", ""), 4, "cost line missing"},
		{edited("10 0.5", "10 0,5"), 4, "decimal comma"},
		{edited("10 0.5", "10 1 /2"), 4, `"/2" is not`},
		{edited("10 0.5", "***** 0.5"), 5, "cost line missing"},
		{edited("10 0.5", "10 *****"), 4, "Fortran"},
		{edited("0.25", "0,25"), 10, "decimal comma"},
		{edited("0 1 1 2 2", "0 1 1 2 2,5"), 5, "decimal comma"},
		{edited("0.25", "1 000"), 10, "found 6"},
		{edited("0.25", "NaN"), 10, `"NaN" is not a decimal number`},
		{edited("0.25", "1e999"), 10, "too large"},
		{edited("0.25", "1e-100001"), 10, "exponent of \"1e-100001\" is beyond"},
		{edited("10 0.5", "10 1D-99999999999999999999"), 4, "beyond the limit"},
		{edited("0.25", "0."+strings.Repeat("3", sdlcp.MaxNumberBytes)), 10, "limit of 100000 characters"},
		{edited("1 1 1 1 1", "1 1 1.00000000000000000001 1 1"), 8, "must be a whole number"},
		{sampleSparse + "0 1 2 1 2.00000000000000000001\n", 13, "is 2.00000000000000000001, but its mirror"},
		{strings.Replace(sampleDense, "{0.25, 1}", "{0.25000000000000000001, 1}", 1), 7, "image is 0.25;"},
		{edited("0.25", "*****"), 10, "Fortran"},
		{edited("0.25", "\x1b"+strings.Repeat("9", 99)), 10, `"\x1b` + strings.Repeat("9", 31) + `"...`},
		{edited("0.25", "0.25\x00"), 10, "not a text file"},
		{edited("0.25", "1/4/2", "\n", "\r\n"), 10, `"1/4/2"`},
		{edited("0.25", "1/4/2", "\n", "\r"), 10, `"1/4/2"`},
		{edited("1 1 1 1 1", "1 1 0 0 1"), 8, "row must be from 1 to 2"},
		{edited("1 1 1 1 1", "1 1 1.5 1 1"), 8, "whole number"},
		{sampleSparse + "1 1 1 3 1\n", 13, "column must be from 1 to 2"},
		{sampleSparse + "1 1 1 18446744073709551618 1\n", 13, "column must be from 1 to 2"},
		{sampleSparse + "1 3 1 1 1\n", 13, "block number must be from 1 to 2"},
		{sampleSparse + "3 1 1 1 1\n", 13, "matrix number must be from 0 to 2"},
		{sampleSparse + "-2 2 1 1 1\n", 13, "indicator"},
		{sampleSparse + "0 2 1 2 1\n", 13, "block 2 is diagonal"},
		{sampleSparse + "2 2 2 ", 13, "found 3"},
		{sampleSparse + "1 1 1 1 3\n", 13, "already given on line 8; --duplicates"},
		{sampleSparse + "0 1 2 1 7\n", 13, "mirror image on line 5 is 2; --duplicates"},
		{sampleSparse + "\n0 1 2 1 0\n", 14, "mirror image on line 5"},
		{strings.Replace(sampleDense, "{0.25, 1}", "{0.5, 1}", 1), 7, "must be symmetric"},
		{strings.Replace(sampleDense, "{0.25, 1}", "{inf, 1}", 1), 7, `"inf"`},
		{strings.Replace(sampleDense, "0.5, 1", "0,5, 1", 1), 7, "there are 19 numbers"},
		{strings.TrimSuffix(sampleDense, "1} }\n"), 7, "3 matrices of 6 numbers, but there are 17"},
		{"1\n1\n100000\n1\n{{1, 2}}\n", 5, "10000000000 numbers"},
	} {
		t.Run(c.cause, func(t *testing.T) {
			_, _, err := readText(c.text, "")
			checkError(t, err, c.line, c.cause)
			_, err = Read(iotest.OneByteReader(strings.NewReader(c.text)), "f", textfile.Options{})
			checkError(t, err, c.line, c.cause)
		})
	}
}

func TestNoVariables(t *testing.T) {
	want := &sdlcp.Conic{Blocks: []sdlcp.Block{{Cone: sdlcp.Nonnegative, Size: 2}}, F: []sdlcp.Sparse{{at(1, 2, 2, -4)}}}
	for _, rest := range []string{"\n0 1 2 2 -4\n", "0 1 2 2 -4\n", "{}\n0 1 2 2 -4\n", "{}\n{{0, -4}}\n"} {
		got, _, err := readText("0\n1\n-2\n"+rest, "")
		checkProblem(t, got, err, want)
	}
}

func TestWarnsOfLikelyLoss(t *testing.T) {
	for text, want := range map[string]string{
		"6\n1\n2\n7\n0 1 1 1 3\n1 1 1 1 1\n": "line 5: read as costs a line that looks like an entry",
		sampleHeader:                         "without any matrix entry",
	} {
		_, warnings, _ := readText(text, "")
		checkWarning(t, warnings, want)
	}
}
