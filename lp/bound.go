package lp

import (
	"math"
	"math/big"
	"slices"

	"github.com/graphcert/graphcert/internal/exact"
)

// A DualBound is a proved limit on the objective of every feasible point: a
// lower bound when minimising and an upper bound when maximising.
type DualBound struct {
	// Exact is the bound, or nil if the duals prove no finite one.
	Exact *big.Rat

	// Value is Exact rounded to the safe side: down when minimising and up when
	// maximising. Without a finite bound it is the infinity on that side.
	Value float64
}

// Finite reports whether the duals proved a finite bound.
func (b DualBound) Finite() bool { return b.Exact != nil }

// Bound returns the bound on the optimum of p that the duals, one for each row
// and signed as [Solution.Duals], prove in exact arithmetic. It is valid
// whatever they hold; good duals only make it tight. A dual that is NaN or
// infinite, or whose sign points at a missing row bound, counts as 0.
//
// Each column's reduced cost is charged to the column's worst bound. Where that
// is missing, a bound that the rows or the objective imply takes its place, and
// without one the result is not finite. Rounding can leave any basic column a
// tiny reduced cost, so give the columns finite bounds wherever they are known.
//
// Time and memory are linear in the size of p. The error wraps [ErrInvalid] for
// a malformed problem and [ErrCertificate] for the wrong number of duals; Value
// is then NaN.
func Bound(p *Problem, duals []float64) (DualBound, error) {
	if err := p.Validate(); err != nil {
		return DualBound{Value: math.NaN()}, err
	}
	if len(duals) != len(p.Rows) {
		return DualBound{Value: math.NaN()}, rejected("%d duals for %d rows", len(duals), len(p.Rows))
	}

	// For any y, objective = offset + y*(Ax) + (cost - y*A)*x. The total takes
	// the worst case of each term.
	sense := p.sense()
	var total exact.Sum
	var reduced exact.Vector
	total.Add(p.Offset)
	reduced.Reset(len(p.Columns))
	for j := range p.Columns {
		reduced.AddProduct(j, p.Columns[j].Cost, 1)
	}
	for i, y := range duals {
		r := &p.Rows[i]
		side := worst(y > 0 != p.Maximize, r.Lower, r.Upper)
		if y == 0 || !finite(y) || !finite(side) {
			continue
		}
		total.AddProduct(y, side)
		for _, t := range r.Terms {
			reduced.AddProduct(t.Column, -y, t.Value)
		}
	}
	var missing []end
	for j := range p.Columns {
		sign := sense * reduced.Sign(j)
		if sign == 0 {
			continue
		}
		if side := worst(sign > 0, p.Columns[j].Lower, p.Columns[j].Upper); finite(side) {
			total.AddEntry(&reduced, j, side)
		} else {
			missing = append(missing, endOf(j, sign < 0))
		}
	}
	if len(missing) > 0 && !chargeImplied(p, &total, &reduced, missing) && !chargeCutoff(p, &total, &reduced, missing) {
		return DualBound{Value: math.Inf(-sense)}, nil
	}
	if p.Maximize {
		return DualBound{Exact: total.Rat(), Value: total.Ceil()}, nil
	}
	return DualBound{Exact: total.Rat(), Value: total.Floor()}, nil
}

// chargeImplied adds to total the reduced costs at the missing ends, if the rows
// imply a bound for all of them.
func chargeImplied(p *Problem, total *exact.Sum, reduced *exact.Vector, missing []end) bool {
	implied := impliedBounds(p, missing)
	if slices.ContainsFunc(missing, func(e end) bool { return !finite(implied[e]) }) {
		return false
	}
	for _, e := range missing {
		total.AddEntry(reduced, e.column(), implied.at(e))
	}
	return true
}

// chargeCutoff is chargeImplied with one more row, which says that the objective
// is at least as good as some cutoff. A point either breaks that row or obeys
// the bound that follows, so the weaker of the two holds. Any cutoff would do,
// and the total so far is close to the best.
func chargeCutoff(p *Problem, total *exact.Sum, reduced *exact.Vector, missing []end) bool {
	cutoff := *total
	cutoff.Add(-p.Offset)
	row := Row{Lower: math.Inf(-1), Upper: cutoff.Ceil(), Terms: make([]Term, len(p.Columns))}
	if p.Maximize {
		row.Lower, row.Upper = cutoff.Floor(), math.Inf(1)
	}
	for j, c := range p.Columns {
		row.Terms[j] = Term{j, c.Cost}
	}
	cutoff = *total
	if !chargeImplied(&Problem{Columns: p.Columns, Rows: append(slices.Clip(p.Rows), row)}, total, reduced, missing) {
		return false
	}
	if total.Cmp(&cutoff) == p.sense() {
		*total = cutoff
	}
	return true
}
