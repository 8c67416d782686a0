package gonumlp

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

var errNoOptimum = errors.New("no optimum")

// tolerance is the size below which an infeasibility or a reduced cost is noise.
const tolerance = 1e-9

// A dense is the problem of minimising c·x subject to a x <= b and x >= 0.
type dense struct {
	a    [][]float64
	b, c []float64
}

func newDense(m, n int) dense {
	d := dense{make([][]float64, m), make([]float64, m), make([]float64, n)}
	for i := range d.a {
		d.a[i] = make([]float64, n)
	}
	return d
}

// dual returns the dual problem, negated so as to have the same shape.
func (d dense) dual() dense {
	t := newDense(len(d.c), len(d.b))
	t.b, t.c = d.c, d.b
	for i, row := range d.a {
		for j, v := range row {
			t.a[j][i] = -v
		}
	}
	return t
}

// minimize solves d with each right side raised by a different amount up to
// slack, which removes ties between pivots.
//
// The first phase is done here, because gonum runs its own on a private copy of
// the matrix, where it can be neither cancelled nor stopped from cycling.
func (d dense) minimize(ctx context.Context, slack float64) ([]float64, error) {
	m, n := len(d.b), len(d.c)
	rng := rand.New(rand.NewPCG(1, 1))

	// The columns are the variables, the slacks, and an artificial variable
	// that loosens every violated inequality.
	artificial := n + m
	t := tableau{rows: make([][]float64, m), b: make([]float64, m), basis: make([]int, m)}
	for i := range m {
		t.rows[i] = make([]float64, n+m+1)
		copy(t.rows[i], d.a[i])
		t.rows[i][n+i], t.basis[i] = 1, n+i
		t.b[i] = d.b[i] + slack*(1+rng.Float64())/2
		if t.b[i] < 0 {
			t.rows[i][artificial] = -1
		}
	}
	cost := make([]float64, n+m+1)
	if m > 0 && slices.Min(t.b) < 0 {
		first := t.clone()
		first.pivot(floats.MinIdx(t.b), artificial)
		cost[artificial] = 1
		x, err := first.simplex(ctx, cost)
		if err != nil {
			return nil, err
		}
		if x[artificial] > tolerance*(1-slices.Min(t.b)) {
			return nil, errNoOptimum
		}
		t.moveTo(x[:artificial])
	}
	copy(cost, d.c)
	x, err := t.simplex(ctx, cost[:artificial])
	if err != nil {
		return nil, err
	}
	return x[:n], nil
}

// A tableau is a system rows·x = b in which column basis[i] is the i-th unit
// vector.
type tableau struct {
	rows  [][]float64
	b     []float64
	basis []int
}

func (t tableau) clone() tableau {
	u := tableau{b: slices.Clone(t.b), basis: slices.Clone(t.basis)}
	for _, row := range t.rows {
		u.rows = append(u.rows, slices.Clone(row))
	}
	return u
}

// pivot makes column j basic in row r.
func (t tableau) pivot(r, j int) {
	scale := t.rows[r][j]
	for k := range t.rows[r] {
		t.rows[r][k] /= scale
	}
	t.b[r] /= scale
	for i, row := range t.rows {
		if factor := row[j]; i != r && factor != 0 {
			floats.AddScaled(row, -factor, t.rows[r])
			t.b[i] -= factor * t.b[r]
		}
	}
	t.basis[r] = j
}

// moveTo pivots to the vertex x, for which gonum returns no basis.
func (t tableau) moveTo(x []float64) {
	const zero = 1e-13
	for j, v := range x {
		if v <= zero || slices.Contains(t.basis, j) {
			continue
		}
		r, largest := -1, tolerance
		for i, row := range t.rows {
			if x[t.basis[i]] <= zero && math.Abs(row[j]) > largest {
				r, largest = i, math.Abs(row[j])
			}
		}
		if r >= 0 {
			t.pivot(r, j)
		}
	}
	for i, v := range t.b {
		t.b[i] = max(v, 0)
	}
}
