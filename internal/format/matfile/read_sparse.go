package matfile

import (
	"errors"
	"fmt"
	"slices"
)

func (s *stream) sparse(a *Array, f flags) (err error) {
	err = s.pattern(a)
	if err != nil {
		return err
	}
	count := len(a.Rows)
	a.Real, err = s.values(a, f, count)
	if err == nil && f&flagComplex != 0 {
		a.Imag, err = s.values(a, f, count)
	}
	if err == nil && (len(a.Real) < count || a.Imag != nil && len(a.Imag) < count) {
		return fmt.Errorf("the file is damaged: a sparse matrix has fewer numbers than its %d entries", count)
	}
	return err
}

// pattern reads where a sparse matrix has its entries. The file may have room for more.
func (s *stream) pattern(a *Array) (err error) {
	a.Rows, err = readNumbers[int32](s)
	if err == nil {
		a.Starts, err = readNumbers[int32](s)
	}
	if err != nil {
		return err
	}
	rows, cols := a.Dims[0], a.Dims[1]
	if len(a.Dims) > 2 || len(a.Starts) != cols+1 || a.Starts[0] != 0 || !slices.IsSorted(a.Starts) || int(a.Starts[cols]) > len(a.Rows) {
		return errors.New("the file is damaged: the columns of a sparse matrix do not fit its size")
	}
	a.Rows = a.Rows[:a.Starts[cols]]
	for _, row := range a.Rows {
		if row < 0 || int(row) >= rows {
			return fmt.Errorf("the file is damaged: a sparse matrix of %d rows has an entry in row %d", rows, int(row)+1)
		}
	}
	return nil
}
