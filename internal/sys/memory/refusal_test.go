package memory

import (
	"errors"
	"math"
	"testing"
)

func TestACountBeyondAnInt32IsRefused(t *testing.T) {
	index := func(count int) (_ int32, err error) {
		defer Catch(&err)
		return Index(count), nil
	}
	if got, err := index(math.MaxInt32); got != math.MaxInt32 || err != nil {
		t.Errorf("the largest count gives %d, %v", got, err)
	}
	if _, err := index(math.MaxInt32 + 1); !errors.As(err, new(*Overflow)) {
		t.Errorf("one more gives %v", err)
	}
}
