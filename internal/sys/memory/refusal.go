package memory

import (
	"fmt"
	"math"
)

// Work stops short in one way: it panics with a *Shortage, an *Overflow or a *Cancellation, and Catch makes that an error.

// Cancellation says that the work's context is done.
type Cancellation struct{ Err error }

func (c *Cancellation) Error() string { return c.Err.Error() }
func (c *Cancellation) Unwrap() error { return c.Err }

// Overflow says that a list would have so many entries that an int32 cannot index them.
type Overflow struct {
	Entries int
	// Cure, if there is one, says what would help.
	Cure string
}

func (o *Overflow) Error() string {
	text := fmt.Sprintf("the problem needs a list of %d entries, and at most %d can be indexed", o.Entries, math.MaxInt32)
	if o.Cure != "" {
		text += "; " + o.Cure
	}
	return text
}

// Index returns a count as an int32, or panics with an *Overflow.
func Index(count int) int32 {
	if count > math.MaxInt32 {
		panic(&Overflow{Entries: count})
	}
	return int32(count)
}

// Refusal returns the cause of a panic if it is one of those three, and otherwise nil.
func Refusal(cause any) error {
	switch cause.(type) {
	case *Shortage, *Overflow, *Cancellation:
		return cause.(error)
	default:
		return nil
	}
}

// Catch turns such a panic into an error, when it is deferred. Any other panic goes on.
func Catch(err *error) {
	cause := recover()
	if refusal := Refusal(cause); refusal != nil {
		*err = refusal
	} else if cause != nil {
		panic(cause)
	}
}
