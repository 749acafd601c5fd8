package memory

import (
	"reflect"
	"runtime"
	"slices"
	"testing"
	"unsafe"
)

func TestArraysAreZeroAlignedAndApart(t *testing.T) {
	var arrays [][]float64
	for i, n := range []int{1, 7, 1000, largeArray / 8, 3, largeArray/8 - 9, 1 << 22, 100_000, 5} {
		a := Make[float64](n)
		if len(a) != n || cap(a) != n || slices.Max(a) != 0 || uintptr(unsafe.Pointer(&a[0]))%cacheLine != 0 {
			t.Fatalf("an array of %d has length %d, capacity %d, maximum %g, at %p", n, len(a), cap(a), slices.Max(a), a)
		}
		for k := range a {
			a[k] = float64(i + 1)
		}
		arrays = append(arrays, a)
		runtime.GC()
	}
	for i, a := range arrays {
		if slices.Min(a) != float64(i+1) || slices.Max(a) != float64(i+1) {
			t.Errorf("array %d was overwritten", i)
		}
	}
}

func TestPointersAreFound(t *testing.T) {
	type plain struct {
		a [2]int32
		b float64
	}
	type nested struct {
		plain
		c [1]struct{ d []int }
	}
	if hasPointers(reflect.TypeOf(plain{[2]int32{}, 0})) || !hasPointers(reflect.TypeOf(nested{plain{}, [1]struct{ d []int }{}})) || !hasPointers(reflect.TypeFor[string]()) {
		t.Error("a type was misjudged")
	}
}

func TestAnArrayKeepsNoOtherAlive(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heap()
	var kept [][]float64
	for range 10 {
		kept = append(kept, Make[float64](100))
		Make[float64](1 << 20)[0] = 1
	}
	if grown := heap() - before; grown > 1<<20 {
		t.Errorf("%d small arrays keep %d bytes", len(kept), grown)
	}
	runtime.KeepAlive(kept)
}
