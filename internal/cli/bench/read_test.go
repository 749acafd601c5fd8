package bench

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

// byLine changes the cells of each line.
func byLine(change func(cells []string) []string) func(string) string {
	return func(text string) (changed string) {
		for line := range strings.Lines(text) {
			changed += strings.Join(change(strings.Split(strings.TrimSuffix(line, "\n"), ",")), ",") + "\n"
		}
		return changed
	}
}

func inUTF16(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
	return func(text string) string {
		return must(unicode.UTF16(order, mark).NewEncoder().String(replacing(",", "\t", "\n", "\r\n")(text)))
	}
}

func csvOf(rows []Row) (text string) {
	for _, row := range rows {
		text += row.fields().CSVRow() + "\n"
	}
	return text
}

func TestSavedFormsAreReadAndKept(t *testing.T) {
	runner, files := fixture(t, 1, 4)
	files = []File{files[0], files[4]}
	half, _ := resume(t, runner, files[:1], "rows.csv")
	whole, _ := resume(t, runner, files, "rows.csv")
	header, rows, _ := strings.Cut(whole, "\n")
	for name, c := range map[string]struct {
		save func(string) string
		// respelt forms do not come back byte for byte.
		respelt bool
	}{
		"CR":              {save: replacing("\n", "\r")},
		"CRLF":            {save: replacing("\n", "\r\n")},
		"byte-order mark": {save: replacing("problem", "\ufeffproblem")},
		"semicolons":      {save: replacing(",", ";")},
		"bars":            {save: replacing(",", "|")},
		"decimal commas":  {save: replacing(",", ";", ".", ",")},
		"quoted commas":   {save: func(s string) string { return regexp.MustCompile(`(\d+)\.([^,]+)`).ReplaceAllString(s, `"$1,$2"`) }},
		"UTF-16LE":        {save: inUTF16(unicode.LittleEndian, unicode.UseBOM)},
		"UTF-16BE":        {save: inUTF16(unicode.BigEndian, unicode.UseBOM)},
		"unmarked UTF-16": {save: inUTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		"title":           {save: replacing("problem", "sep=;\nA 5\" caf\xe9\n\nproblem", ",", ";")},
		"capitals":        {save: replacing("problem", "Problem ", "status", "STATUS")},
		"moved columns":   {save: byLine(func(c []string) []string { slices.Reverse(c); return c })},
		"empty column":    {save: byLine(func(c []string) []string { return slices.Insert(c, 2, "") })},
		"empty row":       {save: replacing(header, header+"\n"+strings.Repeat(",", 16))},
		"note":            {save: replacing(header, header+"\n\"caf\xe9;\nbar\",,,,,,1.234"+strings.Repeat(",", 10))},
		"blank lines":     {save: replacing("\n", "\n\n"), respelt: true},
		"header again":    {save: replacing("\n'=", "\n\ufeff"+header+"\n'="), respelt: true},
		"no last newline": {save: strings.TrimSpace, respelt: true},
		"spaces":          {save: replacing(",", " , "), respelt: true},
		"number formats":  {save: replacing("2e-09", "2.00E-09", ",8,", ",8.0,", "'=", "="), respelt: true},
		"quotes":          {save: byLine(func(c []string) []string { return []string{`"` + strings.Join(c, `","`) + `"`} }), respelt: true},
	} {
		create(t, "rows.csv", c.save(whole))
		if text, solves := resume(t, runner, files, "rows.csv"); solves != 0 || text != c.save(whole) {
			t.Errorf("%s: %d solves, and a finished file became\n%q", name, solves, text)
		}
		create(t, "rows.csv", c.save(half))
		text, solves := resume(t, runner, files, "rows.csv")
		if solves != 2 || !c.respelt && text != c.save(whole) || csvOf(must(ReadRows("rows.csv", unexpected(t)))) != rows {
			t.Errorf("%s: %d solves gave\n%q", name, solves, text)
		}
	}
}

func TestNameInACodePageIsResumedWithAWarning(t *testing.T) {
	runner, files := fixture(t, 1)
	whole, _ := resume(t, runner, files[:1], "rows.csv")
	create(t, "rows.csv", replacing("copy", "caf\xe9")(whole))
	var warnings warningLog
	runner.Read.Warn = warnings.add
	if _, solves := resume(t, runner, files[:1], "rows.csv"); solves != 0 {
		t.Errorf("%d solves", solves)
	}
	mustContain(t, warnings.String(), "rows.csv: line 2: the problem's name is not in UTF-8")
}

func TestNewColumnsComeAfterTheUsers(t *testing.T) {
	runner, files := fixture(t, 1)
	const row = "p,1,1,aho,1,optimal,8,16,1,1.5,2e-09,,,2,aho-1,mine,no heading"
	create(t, "rows.csv", releasedHeader+",owner\n"+row+"\n")
	text, _ := resume(t, runner, files[:1], "rows.csv")
	mustContain(t, text, releasedHeader+",owner,,settings,checksum "+row+",, ", ",aho-1,,,tol=1e-08,sha256:")
}

func TestUnclearFilesAreRefusedUntouched(t *testing.T) {
	runner, files := fixture(t, 1)
	whole, _ := resume(t, runner, []File{files[0], files[4]}, "rows.csv")
	header, rows, _ := strings.Cut(whole, "\n")
	for want, text := range map[string]string{
		"line 1: this row is above the header":          rows + header + "\n",
		"line 1: this is not the header":                "notes",
		"line 1: two columns are called m":              replacing(",n,", ",m,")(whole),
		"it has no column dimacs":                       replacing("dimacs", "errors")(whole),
		"line 4: this header differs":                   whole + "status,problem\n",
		`line 2: "x" is not a whole number, in column`:  replacing(",8,", ",x,")(whole),
		`line 4: "8.000" is not a whole number`:         "title\n\n" + replacing(",8,", ",8.000,")(whole),
		`line 2: "1,500" is not a plain number`:         replacing("1.5", `"1,500"`)(whole),
		"is not a number with a decimal comma":          replacing("1.5", `"1,5"`)(whole),
		`line 3: "-4" is not a length of time`:          replacing(",4,", ",-4,")(whole),
		`line 3: "" is not a number, in column seconds`: replacing(",4,", ",,")(whole),
		`line 3: "late" is not a status`:                strings.TrimSpace(replacing("time_limit", "late")(whole)),
		`line 2: "2" is not a method, alone or with an`: replacing("1.5", "1,5")(whole),
		`line 2: "" is not a checksum`:                  byLine(func(c []string) []string { return c[:16] })(whole),
		`line 2: "" is not a list`:                      replacing("tol=1e-08", "")(whole),
		`line 3: "sha256:`:                              replacing(",", ";")(whole[:len(whole)-3]),
		`line 2: extraneous or missing "`:               replacing("'=", `"`)(whole),
		`line 3: bare "`:                                strings.TrimSpace(replacing("known", `5"`)(whole)),
		"UTF-16":                                        inUTF16(unicode.LittleEndian, unicode.UseBOM)(whole) + "x",
	} {
		create(t, "rows.csv", text)
		_, err := OpenJournal("rows.csv", true, unexpected(t))
		if err == nil || !strings.HasPrefix(err.Error(), "rows.csv: ") || !strings.Contains(err.Error(), want) || string(must(os.ReadFile("rows.csv"))) != text {
			t.Errorf("error = %v, want %q and the file left alone", err, want)
		}
	}
}

func TestTornVariantOfAReleasedRow(t *testing.T) {
	t.Chdir(t.TempDir())
	const row = "\np,1,1,aho,16,optimal,8,16,1,1.5,2e-09,,,2,"
	for tail, torn := range map[string]bool{
		"aho-16": false, "auto": false, "aho": false, "aho" + row + "aho": false,
		"aho-1": true, "aho-": true, "ah": true, "": true, "aho-16" + row + "aho": true,
	} {
		var warnings warningLog
		create(t, "rows.csv", releasedHeader+row+tail)
		rows, err := ReadRows("rows.csv", warnings.add)
		if err != nil || (len(rows) < strings.Count(row+tail, "\n")) != torn || (warnings.Len() > 0) != torn {
			t.Errorf("%q: %d rows (%v) %s", tail, len(rows), err, &warnings)
		}
	}
}
