package report

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// inspectSolver visits the source of the solver and of presolve, which is the only complete list of its codes.
func inspectSolver(t *testing.T, visit func(ast.Node)) {
	t.Helper()
	inspect := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			visit(node)
		}
		return nil
	}
	for _, root := range []string{"../solver", "../presolve"} {
		if err := filepath.WalkDir(root, inspect); err != nil {
			t.Fatal(err)
		}
	}
}

func nameOf(e ast.Expr) string {
	if name, ok := e.(*ast.Ident); ok {
		return name.Name
	}
	return ""
}

// declaredCodes maps the name of each constant of a type to its value.
func declaredCodes(t *testing.T, typeName string) map[string]string {
	t.Helper()
	codes := map[string]string{}
	inspectSolver(t, func(node ast.Node) {
		spec, ok := node.(*ast.ValueSpec)
		if !ok || nameOf(spec.Type) != typeName {
			return
		}
		for i, value := range spec.Values {
			if literal, ok := value.(*ast.BasicLit); ok {
				codes[spec.Names[i].Name], _ = strconv.Unquote(literal.Value)
			}
		}
	})
	return codes
}

// documentedFigures counts the figures of each code in a section of the manual, which must list just the declared ones.
func documentedFigures(t *testing.T, section string, declared map[string]string) map[string]int {
	t.Helper()
	page, err := os.ReadFile("../../docs/library.md")
	if err != nil {
		t.Fatal(err)
	}
	_, text, _ := strings.Cut(string(page), "\n## "+section+"\n")
	text, _, _ = strings.Cut(text, "\n## ")
	figures := map[string]int{}
	for _, row := range regexp.MustCompile("(?m)^\\| `(\\w+)` \\|([^|]*)\\|").FindAllStringSubmatch(text, -1) {
		figures[row[1]] = len(strings.FieldsFunc(strings.TrimSpace(row[2]), func(r rune) bool { return r == ',' }))
	}
	listed, want := slices.Sorted(maps.Keys(figures)), slices.Sorted(maps.Values(declared))
	if len(want) == 0 || !slices.Equal(listed, want) {
		t.Fatalf("docs/library.md lists\n%q\nand the solver declares\n%q", listed, want)
	}
	return figures
}

func TestEveryHintHasItsSentence(t *testing.T) {
	declared := declaredCodes(t, "HintCode")
	figures := documentedFigures(t, "Hints", declared)
	for code, count := range figures {
		// fmt marks a figure too many or too few with "%!".
		sentence := sdpWording.hintText([]solver.Hint{{Code: code, Figures: make([]float64, count)}})
		if !strings.HasSuffix(sentence, ".") || strings.Contains(sentence, "%!") {
			t.Errorf("%s, with %d figures, reads %q", code, count, sentence)
		}
	}
	inspectSolver(t, func(node ast.Node) {
		call, ok := node.(*ast.CallExpr)
		if !ok || nameOf(call.Fun) != "hint" {
			return
		}
		code, given := declared[nameOf(call.Args[0])], len(call.Args)-1
		if code != "" && given != figures[code] {
			t.Errorf("the solver gives %s %d figures, want %d", code, given, figures[code])
		}
	})
}

func TestEveryPresolveNoteHasItsPhrase(t *testing.T) {
	for code, count := range documentedFigures(t, "Notes", declaredCodes(t, "NoteCode")) {
		phrase := notePhrase(presolve.Note{Code: code, Figure: 7})
		if phrase == code || strings.Contains(phrase, "%!") || strings.Count(phrase, "7") != count {
			t.Errorf("%s, with %d figures, reads %q", code, count, phrase)
		}
	}
}
