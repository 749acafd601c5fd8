package cbf

import (
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

func TestAccepted(t *testing.T) {
	for name, c := range map[string]struct{ text, warning string }{
		"plain":              {text: sample},
		"version 4":          {text: edited("VER\n3", "VER\n4")},
		"Windows":            {text: "\ufeff" + edited("\n", "\r\n") + "\x1a"},
		"comments":           {text: "# a title\n" + edited("\n", " \t# VAR 1\n\n")},
		"small letters":      {text: strings.ToLower(sample)},
		"other numbers":      {text: edited("0 -1", "0.0\u00a0\u22121D0", "0.5", "+.5", "1 5\n", "1e0 5.\n")},
		"upper triangle":     {text: edited("0 2 1 0.5", "0 1 2 0.5", "1 2 1 0 6", "1 2 0 1 6")},
		"empty cone":         {text: edited("6 3\nF 1", "6 4\nF 1\nL+ 0")},
		"empty sections":     {text: sample + "INT\n0\nPOWCONES\n0 0\nPSDVARRANK1\n0"},
		"data before a cone": {text: edited("OBJFCOORD\n1\n0 2 1 0.5\n", "", "\nVAR\n", "\nOBJFCOORD\n1\n0 2 1 0.5\nVAR\n")},
		"integers":           {sample + "INT\n2\n0\n5\n", "line 48: the INT section is ignored"},
		"rank of a variable": {sample + "PSDVARRANK1\n1\n0\n", "line 48: the PSDVARRANK1 section is ignored"},
		"rank of a slack":    {sample + "PSDCONRANK1\n1\n1\n", "line 48: the PSDCONRANK1 section is ignored"},
		"sequence":           {sample + "CHANGE\nOBJBCOORD\n9\n", "line 48: CHANGE and all after it are ignored"},
		"both triangles":     {edited("1\n1 2 1 0 6", "2\n1 2 1 0 6\n1 2 0 1 6.0"), "line 45: entries (i, j) and (j, i) are both given"},
	} {
		t.Run(name, func(t *testing.T) {
			m, warnings, err := readText(c.text, "")
			checkListing(t, m, err, sampleListing)
			if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestRefused(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"a title\n" + sample, "line 1: a CBF file must begin with VER"},
		{edited("VER\n3", "VER 3"), "line 1: VER must be alone"},
		{edited("VER\n3", "VER\n5"), "line 2: this is version 5"},
		{edited("MAX", "MAX IMISE"), "line 4: the sense of the objective must be MIN or MAX"},
		{edited("OBJSENSE\nMAX\n", ""), "ends before an OBJSENSE"},
		{edited("1\n3\nVAR", "1\n0\nVAR"), "line 7: the order of a matrix must be from 1 to 100000"},
		{edited("6 3", "6 3 1"), "line 9: expected the number of variables and the number of cones"},
		{edited("6 3", "7 3"), "line 12: the sizes of the cones add up to 6, but line 9 announces 7"},
		{edited("6 3", "5 3"), "line 12: the sizes of the cones add up to more than the 5"},
		{edited("6 3", "4 2"), "line 12: expected a keyword"},
		{edited("6 3", "6 4"), "line 13: the section VAR on line 8 ends after 3 of the 4"},
		{edited("6 3", "1e9 3"), "line 9: the number of variables must be from 0 to 50000000"},
		{edited("QR 3", "QR 1"), "line 11: the size of a cone QR must be from 2"},
		{edited("QR 3", "EXP* 3"), `line 11: exponential cones ("EXP*")`},
		{edited("QR 3", "@0:POW 3"), `line 11: power cones ("@0:POW")`},
		{edited("QR 3", "SVECPSD 3"), `line 11: vectorised semidefinite cones ("SVECPSD")`},
		{edited("QR 3", "X 3"), `line 11: the cone "X" is none of`},
		{edited("MAX\n", "MAX\nPOW*CONES\n1 2\n2\n1\n1\n"), "line 5: power cones (POW*CONES)"},
		{edited("0 2 1 0.5", "0 3 1 0.5"), "line 24: the row must be from 0 to 2"},
		{edited("0 2 1 0.5", "1 2 1 0.5"), "line 24: the matrix variable must be from 0 to 0"},
		{edited("0 0 0 8", "0 0 1 8"), "line 47: the column must be from 0 to 0"},
		{edited("2 4 3", "4 4 3"), "line 36: the constraint must be from 0 to 3"},
		{edited("2 4 3", "2 -1 3"), "line 36: the variable must be from 0 to 5"},
		{edited("2 4 3", "2 18446744073709551617 3"), "line 36: the variable must be from 0 to 5"},
		{edited("2 4 3", "2 4.5 3"), "line 36: the variable must be a whole number"},
		{edited("2 4 3", "2 4"), "line 36: expected the constraint, the variable and the value"},
		{edited("1 2 1 0 6", "1 2 1 0 6 1 1"), "line 44: expected the matrix constraint, the variable, the row"},
		{edited("2 4 3", "2 4 nan"), `line 36: "nan" is not a decimal`},
		{edited("2 4 3", "2 4 0,5"), `line 36: "0,5" is not a decimal`},
		{edited("2 4 3", "2 4 1e999"), "line 36: \"1e999\" is too large"},
		{edited("ACOORD\n3", "ACOORD\n2"), "line 38: expected a keyword but found \"1 3 0\"; the section ACOORD on line 34 has more"},
		{edited("1 3 0", "2 4 0"), "line 38: entry (2, 4) of ACOORD was already given on line 36"},
		{edited("1\n1 2 1 0 6", "2\n1 2 1 0 6\n1 2 0 1 7"), "line 45: entry (1, 2, 0, 1) of HCOORD is 7, but its mirror image on line 44 is 6"},
		{edited("PSDVAR\n1\n3\n", ""), "no section PSDVAR above declares any"},
		{edited("0 0 0 8\n", ""), "ends after 0 of the 1"},
		{sample + "BCOORD\n0\n", "line 48: there is already a section BCOORD, on line 39"},
		{sample + "QCOORD\n0\n", `line 48: "QCOORD" is not a keyword`},
		{sample + "INT\n1\n6\n", "line 50: the variable must be from 0 to 5"},
	} {
		_, _, err := readText(c.text, "")
		if !errors.As(err, new(*textfile.Error)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
	}
}

func TestDuplicates(t *testing.T) {
	text := edited("ACOORD\n3\n2 4 3\n", "ACOORD\n7\n2 4 1e-30\n3 3 2\n3 3 -2\n2 4 9\n2 4 3\n")
	m, _, err := readText(text, textfile.SumDuplicates)
	checkListing(t, m, err, strings.Replace(sampleListing, "{2 0 0} 3", "{2 0 0} 12.000000000000000000000000000001", 1))
	m, _, err = readText(text, textfile.LastDuplicate)
	checkListing(t, m, err, strings.Replace(sampleListing, "A {2 1 1}", "A {2 1 1} {1 2 2} -2\nA {2 1 1}", 1))
}

func TestFailedReadIsNotTheEnd(t *testing.T) {
	for _, text := range []string{sample, sample + "CHANGE\n", edited("0 0 0 8\n", "")} {
		r := io.MultiReader(strings.NewReader(text), iotest.ErrReader(errors.New("disk failed")))
		err := textfile.Read(r, "f", textfile.Options{}, func(s *textfile.Scanner) error {
			_, err := Parse(s)
			return err
		})
		if err == nil || !strings.Contains(err.Error(), "disk failed") {
			t.Errorf("error %v", err)
		}
	}
}

func TestClaimsCostNoMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, _, err := readText("VER\n1\nVAR\n50000000 1\nF 50000000\nPSDVAR\n1\n100000\nOBJACOORD\n2000000000\n0 1\n", "")
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 1<<20 {
		t.Errorf("error %v after %d bytes", err, used)
	}
}

func TestRecognises(t *testing.T) {
	for text, want := range map[string]bool{
		sample: true, "# 1\n\nver # 2\n": true, "a title\n" + sample: true, "VER 3\nOBJSENSE\n": true,
		"": false, "VER 3 of a problem\n1\n1\n1\n1\n": false, "* VER\n1\n": false, "1\nVER\n": false,
	} {
		err := textfile.Read(strings.NewReader(text), "f", textfile.Options{}, func(s *textfile.Scanner) error {
			if Recognises(s) != want {
				t.Errorf("%q: want %v", text, want)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
