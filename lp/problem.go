package lp

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrInvalid is wrapped by every error that reports a malformed [Problem].
var ErrInvalid = errors.New("invalid linear program")

// A Problem asks for the point x that minimises, or maximises,
//
//	Offset + the sum of Columns[j].Cost * x[j]
//
// while every column and every row stays between its bounds. A missing bound is
// math.Inf(-1) or math.Inf(1); no finite number stands for infinity. A lower
// bound above its upper bound is malformed, not infeasible.
//
// The zero value is the empty minimisation problem. Solvers only read a
// Problem, and keep no reference to it, so it may be edited between solves.
type Problem struct {
	Name     string
	Maximize bool
	Offset   float64
	Columns  []Column
	Rows     []Row
}

// A Column is a variable. Its zero value is fixed at 0.
type Column struct {
	Name         string // optional
	Cost         float64
	Lower, Upper float64
}

// A Row is the constraint Lower <= sum of its terms <= Upper. A column appears
// in it at most once; the order of the terms does not matter.
type Row struct {
	Name         string // optional
	Lower, Upper float64
	Terms        []Term
}

// A Term is Value times the variable with the index Column.
type Term struct {
	Column int
	Value  float64
}

// AddColumn appends a variable and returns its index.
func (p *Problem) AddColumn(cost, lower, upper float64) int {
	p.Columns = append(p.Columns, Column{Cost: cost, Lower: lower, Upper: upper})
	return len(p.Columns) - 1
}

// AddRow appends a constraint on a copy of terms and returns its index.
func (p *Problem) AddRow(lower, upper float64, terms ...Term) int {
	p.Rows = append(p.Rows, Row{Lower: lower, Upper: upper, Terms: slices.Clone(terms)})
	return len(p.Rows) - 1
}

// Clone returns a copy that shares no memory with p.
func (p *Problem) Clone() *Problem {
	q := *p
	q.Columns, q.Rows = slices.Clone(p.Columns), slices.Clone(p.Rows)
	for i := range q.Rows {
		q.Rows[i].Terms = slices.Clone(q.Rows[i].Terms)
	}
	return &q
}

// Validate returns an error that wraps [ErrInvalid] and names the first row or
// column that is malformed. Every solver calls it.
func (p *Problem) Validate() error {
	if p == nil {
		return fmt.Errorf("lp: %w: the problem is nil", ErrInvalid)
	}
	if !finite(p.Offset) {
		return fmt.Errorf("lp: %w: the offset is %v", ErrInvalid, p.Offset)
	}
	for j, c := range p.Columns {
		if !finite(c.Cost) {
			return invalid("column", j, c.Name, fmt.Sprintf("the cost %v", c.Cost))
		}
		if !validRange(c.Lower, c.Upper) {
			return invalid("column", j, c.Name, emptyRange(c.Lower, c.Upper))
		}
	}
	lastRow := make([]int, len(p.Columns)) // counted from 1
	for i, r := range p.Rows {
		if !validRange(r.Lower, r.Upper) {
			return invalid("row", i, r.Name, emptyRange(r.Lower, r.Upper))
		}
		for _, t := range r.Terms {
			switch {
			case t.Column < 0 || t.Column >= len(p.Columns):
				return invalid("row", i, r.Name, fmt.Sprintf("a term in column %d, but there are %d columns", t.Column, len(p.Columns)))
			case !finite(t.Value):
				return invalid("row", i, r.Name, fmt.Sprintf("the value %v in column %d", t.Value, t.Column))
			case lastRow[t.Column] == i+1:
				return invalid("row", i, r.Name, fmt.Sprintf("two terms in column %d", t.Column))
			}
			lastRow[t.Column] = i + 1
		}
	}
	return nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func validRange(lower, upper float64) bool {
	return lower <= upper && !math.IsInf(lower, 1) && !math.IsInf(upper, -1)
}

func emptyRange(lower, upper float64) string {
	return fmt.Sprintf("the bounds [%v, %v], between which no number lies", lower, upper)
}

func invalid(kind string, index int, name, fault string) error {
	if name != "" {
		return fmt.Errorf("lp: %w: %s %d (%q) has %s", ErrInvalid, kind, index, name, fault)
	}
	return fmt.Errorf("lp: %w: %s %d has %s", ErrInvalid, kind, index, fault)
}
