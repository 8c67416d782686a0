package gonumlp

import (
	"math"

	"github.com/graphcert/graphcert/lp"
)

// A form restates a problem with variables that are at least 0 and inequalities
// that are all upper bounds. With a slack for each, the matrix has the full row
// rank that gonum needs, however many equalities repeat each other.
type form struct {
	p            *lp.Problem
	origin       []float64 // the value of each column when all variables are 0
	variables    []variable
	first        []int // column j has variables[first[j]:first[j+1]]
	inequalities []inequality
}

// A variable adds sign times its value to a column.
type variable struct {
	column int
	sign   float64
}

// An inequality says that sign times the terms is at most sign times bound.
type inequality struct {
	row         int // -1 for the bound of a column
	terms       []lp.Term
	sign, bound float64
}

func newForm(p *lp.Problem) *form {
	f := &form{p: p, origin: make([]float64, len(p.Columns)), first: make([]int, len(p.Columns)+1)}
	add := func(q inequality) {
		if !math.IsInf(q.bound, 0) {
			f.inequalities = append(f.inequalities, q)
		}
	}
	for j, c := range p.Columns {
		switch {
		case c.Lower == c.Upper:
			f.origin[j] = c.Lower
		case math.IsInf(c.Lower, 0) && math.IsInf(c.Upper, 0):
			f.variables = append(f.variables, variable{j, 1}, variable{j, -1})
		default:
			// Starting from the bound nearer to 0 loses the fewest digits.
			from, to, sign := c.Lower, c.Upper, 1.0
			if math.Abs(to) < math.Abs(from) {
				from, to, sign = to, from, -1
			}
			f.origin[j] = from
			f.variables = append(f.variables, variable{j, sign})
			add(inequality{-1, []lp.Term{{Column: j, Value: 1}}, sign, to})
		}
		f.first[j+1] = len(f.variables)
	}
	for i, r := range p.Rows {
		add(inequality{i, r.Terms, -1, r.Lower})
		add(inequality{i, r.Terms, 1, r.Upper})
	}
	return f
}

func (f *form) dense() dense {
	d := newDense(len(f.inequalities), len(f.variables))
	for k, v := range f.variables {
		d.c[k] = v.sign * f.p.Columns[v.column].Cost
	}
	for i, q := range f.inequalities {
		d.b[i] = q.sign * q.bound
		for _, t := range q.terms {
			d.b[i] -= q.sign * t.Value * f.origin[t.Column]
			for k := f.first[t.Column]; k < f.first[t.Column+1]; k++ {
				d.a[i][k] = q.sign * t.Value * f.variables[k].sign
			}
		}
	}
	return d
}

// solution maps the optima x of f.dense() and w of its dual back to the problem.
func (f *form) solution(x, w []float64) *lp.Solution {
	s := &lp.Solution{Status: lp.Optimal, X: f.origin, Duals: make([]float64, len(f.p.Rows))}
	for k, v := range f.variables {
		s.X[v.column] += v.sign * x[k]
	}
	for i, q := range f.inequalities {
		if q.row >= 0 {
			s.Duals[q.row] -= q.sign * w[i]
		}
	}
	return s
}
