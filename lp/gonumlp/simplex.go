package gonumlp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphcert/graphcert/lp"
	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize/convex/lp"
)

// simplex has gonum minimise cost over the first len(cost) columns of t, from
// the basis of t, which is feasible.
func (t tableau) simplex(ctx context.Context, cost []float64) (x []float64, err error) {
	// Gonum refuses empty columns, so they are settled here.
	a := &watchedMatrix{ctx: ctx, rows: t.rows}
	var c []float64
	position := make([]int, len(cost))
	for j, v := range cost {
		if slices.ContainsFunc(t.rows, func(row []float64) bool { return row[j] != 0 }) {
			position[j] = len(c)
			a.columns, c = append(a.columns, j), append(c, v)
		} else if v < -tolerance {
			return nil, errNoOptimum
		}
	}
	x = make([]float64, len(cost))
	if len(t.rows) == 0 {
		return x, nil
	}
	basis := make([]int, len(t.basis))
	for i, j := range t.basis {
		basis[i] = position[j]
	}
	a.reads = 1000 + 20*len(c) + len(c)*len(c)/8

	defer func() {
		if cause := recover(); cause != nil {
			x, err = nil, fmt.Errorf("%w: gonum stopped: %v", lp.ErrNumerical, cause)
		}
	}()
	_, values, err := gonum.Simplex(c, a, t.b, tolerance, basis)
	if errors.Is(err, gonum.ErrUnbounded) || errors.Is(err, gonum.ErrInfeasible) {
		return nil, errNoOptimum
	}
	if err != nil {
		return nil, fmt.Errorf("%w: gonum: %v", lp.ErrNumerical, err)
	}
	for k, j := range a.columns {
		x[j] = values[k]
	}
	return x, nil
}

// A watchedMatrix panics when it is read after its context has ended, or too
// often. Gonum takes no context and no pivot limit, but it reads a column of the
// matrix at every pivot, so this is the one way to stop it.
type watchedMatrix struct {
	ctx     context.Context
	rows    [][]float64
	columns []int
	reads   int // of columns, that remain
}

func (a *watchedMatrix) Dims() (rows, columns int) { return len(a.rows), len(a.columns) }

func (a *watchedMatrix) T() mat.Matrix { return mat.Transpose{Matrix: a} }

func (a *watchedMatrix) At(i, j int) float64 {
	if i == 0 {
		if err := a.ctx.Err(); err != nil {
			panic(err)
		}
		if a.reads--; a.reads < 0 {
			panic("too many pivots")
		}
	}
	return a.rows[i][a.columns[j]]
}
