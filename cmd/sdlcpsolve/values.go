package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// parser reads and checks the text of a flag.
type parser[T any] func(string) (T, error)

// value is a flag that stores what its parser accepts.
type value[T comparable] struct {
	target      *T
	parse       parser[T]
	placeholder string
}

func newValue[T comparable](target *T, placeholder string, parse parser[T]) value[T] {
	return value[T]{target: target, parse: parse, placeholder: placeholder}
}

func (v value[T]) Set(text string) (err error) {
	*v.target, err = v.parse(text)
	return err
}

func (v value[T]) Type() string { return v.placeholder }

// String is empty for the zero value, so that help shows no default for it.
func (v value[T]) String() string {
	var zero T
	if *v.target == zero {
		return ""
	}
	return fmt.Sprint(*v.target)
}

// list is a flag of values between commas. Giving it again adds to them.
type list[T any] struct {
	target *[]T
	parse  parser[T]
}

func (l list[T]) Set(text string) error {
	for item := range strings.SplitSeq(text, ",") {
		parsed, err := l.parse(strings.TrimSpace(item))
		if err != nil {
			return err
		}
		*l.target = append(*l.target, parsed)
	}
	return nil
}

func (list[T]) Type() string { return "LIST" }

func (list[T]) String() string { return "" }

// The solver reads a zero option as "choose for me", so the parsers refuse zero.

func positiveInt(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n <= 0 {
		return 0, errors.New("want a positive whole number")
	}
	return n, nil
}

func positiveFloat(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0) || math.IsInf(v, 0) {
		return 0, errors.New("want a positive number")
	}
	return v, nil
}

// positiveNumber reaches beyond float64's range.
func positiveNumber(text string) (number.Number, error) {
	n, err := number.Parse(text)
	if err == nil && (n.IsZero() || math.Signbit(n.Float64())) {
		err = errors.New("want a positive number")
	}
	return n, err
}

// positiveDuration takes a Go duration or plain seconds.
func positiveDuration(text string) (time.Duration, error) {
	// Scripts say 1e20 for "no limit", which a Duration cannot hold.
	const century = 100 * 365 * 24 * time.Hour
	if seconds, err := positiveFloat(text); err == nil {
		return time.Duration(math.Ceil(min(seconds, century.Seconds()) * float64(time.Second))), nil
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, errors.New("want a positive time, such as 90, 1.5s or 2h30m")
	}
	return d, nil
}

func oneOf[T ~string](choices ...T) parser[T] {
	return func(text string) (T, error) {
		if !slices.Contains(choices, T(text)) {
			return "", fmt.Errorf("want one of %v", choices)
		}
		return T(text), nil
	}
}

func fileName(text string) (string, error) {
	if text == "" {
		return "", errors.New("want a file name")
	}
	return text, nil
}
