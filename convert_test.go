package sdlcpsolve

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// filled returns a value in which no two numbers or texts are alike, and only the given boolean field is true.
func filled[T any](flag string) (value T) {
	count := 0
	var fill func(v reflect.Value)
	fill = func(v reflect.Value) {
		count++
		switch {
		case !v.CanSet():
		case v.CanConvert(reflect.TypeFor[Number]()):
			v.Set(reflect.ValueOf(number.Of(float64(count))).Convert(v.Type()))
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
	carries[Record](t, publicRecord)
	carries[Inspection](t, publicInspection)
	carries[Result](t, func(r solver.Result) Result { return publicResult(r, newProblem(new(sdlcp.SDP))) }, "Solution")
	carries[Setup](t, func(s solver.Setup) (setup Setup) {
		observer{nil, Options{OnStart: func(given Setup) { setup = given }}, new(guard)}.Start(s)
		return setup
	}, "Problem", "Options")
}

func TestNamesAreTheSolvers(t *testing.T) {
	public := fmt.Sprint(Optimal, PrimalInfeasible, DualInfeasible, Inaccurate, IterationLimit, TimeLimit, Interrupted, Auto, AHO, Fast, NoMemoryLimit)
	inner := fmt.Sprint(solver.Optimal, solver.PrimalInfeasible, solver.DualInfeasible, solver.Inaccurate, solver.IterationLimit,
		solver.TimeLimit, solver.Interrupted, solver.Auto, solver.AHO, solver.Fast, solver.NoMemoryLimit)
	if public != inner {
		t.Errorf("%s, want %s", public, inner)
	}
}
