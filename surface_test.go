package sdlcpsolve

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
)

var update = flag.Bool("update", false, "rewrite testdata/api.txt")

func goTool(t *testing.T, args ...string) string {
	t.Helper()
	return string(must(exec.CommandContext(t.Context(), "go", args...).Output()))
}

// aliased has the types that are declared in other packages, of which go doc shows only the names.
var aliased = map[string]reflect.Type{
	"Block": reflect.TypeFor[Block](), "Cone": reflect.TypeFor[Cone](), "Duplicates": reflect.TypeFor[Duplicates](),
	"FileError": reflect.TypeFor[FileError](), "Hint": reflect.TypeFor[Hint](), "Inspection": reflect.TypeFor[Inspection](),
	"InternalError": reflect.TypeFor[InternalError](), "Method": reflect.TypeFor[Method](), "Note": reflect.TypeFor[Note](),
	"Number": reflect.TypeFor[Number](), "Record": reflect.TypeFor[Record](), "Status": reflect.TypeFor[Status](),
	"Warning": reflect.TypeFor[Warning](),
}

// spelledOut declares an aliased type as if it were the package's own, with its exported fields and methods.
func spelledOut(name string, of reflect.Type) string {
	text := fmt.Sprintf("type %s %s\n", name, of.Kind())
	if of.Kind() == reflect.Struct {
		text = fmt.Sprintf("type %s struct {\n", name)
		for field := range of.Fields() {
			if field.IsExported() {
				text += fmt.Sprintln(field.Name, field.Type)
			}
		}
		text += "}\n"
	}
	for method, bound := range reflect.New(of).Methods() {
		receiver := name
		if _, ofValue := of.MethodByName(method.Name); !ofValue {
			receiver = "*" + name
		}
		text += fmt.Sprintf("func (%s) %s%s\n", receiver, method.Name, strings.TrimPrefix(bound.Type().String(), "func"))
	}
	for public, inner := range aliased {
		text = regexp.MustCompile(`\b`+regexp.QuoteMeta(inner.String())+`\b`).ReplaceAllString(text, public)
	}
	return text
}

// The listing is a promise: lines may be added to it, and none changed or removed.
func TestTheSurfaceIsThatOfTheListing(t *testing.T) {
	const path = "testdata/api.txt"
	// go doc indents prose by spaces, and declarations by tabs.
	declaration := regexp.MustCompile(`^((const|var|func|type) |[})]|\t[^/])`)
	_, page, _ := strings.Cut(goTool(t, "doc", "-all", "."), "\nCONSTANTS\n")
	var listing strings.Builder
	for line := range strings.Lines(page) {
		switch words := strings.Fields(line); {
		case !declaration.MatchString(line):
		case words[0] != "type" || words[2] != "=":
			listing.WriteString(strings.Join(words, " ") + "\n")
		case aliased[words[1]] == nil:
			t.Fatalf("add %s to the aliased types", words[1])
		default:
			listing.WriteString(spelledOut(words[1], aliased[words[1]]))
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(listing.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if listing.String() != string(must(os.ReadFile(path))) {
		t.Errorf("the exported surface differs from %s. Run go test . -update, and see that the diff only adds", path)
	}
}

func TestNothingThatChangesTheProcessIsImported(t *testing.T) {
	packages := strings.Fields(goTool(t, "list", "-deps", "."))
	for _, banned := range []string{"os/signal", "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory/earlyheap"} {
		if slices.Contains(packages, banned) {
			t.Errorf("the package imports %s", banned)
		}
	}
}

// filled returns a value in which no two numbers or texts are alike, and only the given boolean field is true.
func filled[T any](flag string) (value T) {
	count := 0
	var fill func(v reflect.Value)
	fill = func(v reflect.Value) {
		count++
		switch {
		case !v.CanSet():
		case v.Type() == reflect.TypeFor[Number]():
			v.Set(reflect.ValueOf(Float(float64(count))))
		case v.CanInt(), v.CanFloat():
			v.Set(reflect.ValueOf(count).Convert(v.Type()))
		case v.Kind() == reflect.String:
			v.SetString(fmt.Sprint("text", count))
		case v.Kind() == reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
			fill(v.Index(0))
		case v.Kind() == reflect.Array:
			for i := range v.Len() {
				fill(v.Index(i))
			}
		case v.Kind() == reflect.Struct:
			for field, member := range v.Fields() {
				fill(member)
				if field.Name == flag && member.Kind() == reflect.Bool {
					member.SetBool(true)
				}
			}
		}
	}
	fill(reflect.ValueOf(&value).Elem())
	return value
}

// carries checks that a conversion copies each field of the public type P to or from its namesake, but for some.
func carries[P, From, To any](t *testing.T, convert func(From) To, except ...string) {
	t.Helper()
	for field := range reflect.TypeFor[P]().Fields() {
		if slices.Contains(except, field.Name) {
			continue
		}
		from := filled[From](field.Name)
		got, want := reflect.ValueOf(convert(from)).FieldByName(field.Name), reflect.ValueOf(from).FieldByName(field.Name)
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%T.%s = %v becomes %v", from, field.Name, want, got)
		}
	}
}

func TestEveryPublicFieldIsConverted(t *testing.T) {
	apart := []string{"Start", "OnStart", "OnIteration", "Checkpoint"}
	carries[Options](t, Options.settings, apart...)
	carries[Options](t, Options{}.completed, append(apart, "TimeLimit", "MemoryLimit", "FixedPrecision", "NoPresolve", "CheckpointInterval", "PrimalRayResidual", "DualRayResidual")...)
	carries[Record](t, func(r solver.Record) (record Record) {
		observer{nil, Options{OnIteration: func(given Record) { record = given }}, new(guard.Guard)}.Iteration(r)
		return record
	})
	carries[Bounds](t, publicBounds, "Proof")
	carries[Result](t, func(r solver.Result) Result { return must(denseProblem(2).result(r, nil)) }, "Solution")
	carries[Setup](t, func(s solver.Setup) (setup Setup) {
		observer{nil, Options{OnStart: func(given Setup) { setup = given }}, new(guard.Guard)}.Start(s)
		return setup
	}, "Problem", "Options")
}

func TestConesKeepTheirValues(t *testing.T) {
	for want, cone := range []Cone{Semidefinite, Nonnegative, Nonpositive, Free, Zero, SecondOrder, Rotated, Hermitian} {
		if int(cone) != want {
			t.Errorf("the %s cone is %d, want %d", sdlcp.ConeName(cone), cone, want)
		}
	}
}

func TestNamesAreTheSolvers(t *testing.T) {
	public := fmt.Sprint(Optimal, PrimalInfeasible, DualInfeasible, Inaccurate, IterationLimit, TimeLimit, Interrupted, Auto, AHO, Fast, Split, NoMemoryLimit)
	inner := fmt.Sprint(solver.Optimal, solver.PrimalInfeasible, solver.DualInfeasible, solver.Inaccurate, solver.IterationLimit,
		solver.TimeLimit, solver.Interrupted, solver.Auto, solver.AHO, solver.Fast, solver.Split, solver.NoMemoryLimit)
	if public != inner {
		t.Errorf("%s, want %s", public, inner)
	}
}
