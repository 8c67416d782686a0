package lp

import (
	"math/big"
	"slices"

	"github.com/graphcert/graphcert/internal/exact"
)

// An Optimum is an optimal point in exact rationals, with the duals that prove
// it. The fields mean what those of a [Solution] do. It survives encoding/json.
type Optimum struct {
	Objective *big.Rat
	X         []*big.Rat
	Duals     []*big.Rat
}

// Verify returns nil only if o is optimal for p in exact arithmetic: X meets
// every bound, no dual or reduced cost points at a missing bound, and both the
// value of X and the bound from Duals equal Objective. The error wraps
// [ErrInvalid] or [ErrCertificate].
func (o *Optimum) Verify(p *Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	return o.verify(p, unmetered)
}

func (o *Optimum) verify(p *Problem, charge meter) error {
	if o == nil || o.Objective == nil || slices.Contains(o.X, nil) || slices.Contains(o.Duals, nil) {
		return rejected("the optimum, or a number in it, is nil")
	}
	if len(o.X) != len(p.Columns) || len(o.Duals) != len(p.Rows) {
		return rejected("%d values and %d duals for %d columns and %d rows", len(o.X), len(o.Duals), len(p.Columns), len(p.Rows))
	}
	if err := o.verifyPrimal(p, charge); err != nil {
		return err
	}
	return o.verifyDual(p, charge)
}

// verifyPrimal checks that X is feasible and has the value Objective.
func (o *Optimum) verifyPrimal(p *Problem, charge meter) error {
	var value, sum exact.RatSum
	value.Add(p.Offset)
	for j, c := range p.Columns {
		if exact.CmpRat(o.X[j], c.Lower) < 0 || exact.CmpRat(o.X[j], c.Upper) > 0 {
			return rejected("column %d is outside its bounds", j)
		}
		value.AddProduct(o.X[j], c.Cost)
		if err := charge(value.BitLen()); err != nil {
			return err
		}
	}
	for i, r := range p.Rows {
		sum.Reset()
		for _, t := range r.Terms {
			sum.AddProduct(o.X[t.Column], t.Value)
			if err := charge(sum.BitLen()); err != nil {
				return err
			}
		}
		if sum.CmpFloat(r.Lower) < 0 || sum.CmpFloat(r.Upper) > 0 {
			return rejected("row %d is outside its bounds", i)
		}
	}
	if value.AddProduct(o.Objective, -1); value.Sign() != 0 {
		return rejected("the objective is not the value of the point")
	}
	return nil
}

// verifyDual checks that Duals prove the bound Objective.
func (o *Optimum) verifyDual(p *Problem, charge meter) error {
	var bound exact.RatSum
	bound.Add(p.Offset)
	reduced := make([]exact.RatSum, len(p.Columns))
	for i, r := range p.Rows {
		y := o.Duals[i]
		if y.Sign() == 0 {
			continue
		}
		side := worst(y.Sign() == p.sense(), r.Lower, r.Upper)
		if !finite(side) {
			return rejected("the dual of row %d points at a missing bound", i)
		}
		bound.AddProduct(y, side)
		if err := charge(bound.BitLen()); err != nil {
			return err
		}
		for _, t := range r.Terms {
			reduced[t.Column].AddProduct(y, -t.Value)
			if err := charge(reduced[t.Column].BitLen()); err != nil {
				return err
			}
		}
	}
	for j, c := range p.Columns {
		d := &reduced[j]
		if d.Add(c.Cost); d.Sign() != 0 {
			side := worst(d.Sign() == p.sense(), c.Lower, c.Upper)
			if !finite(side) {
				return rejected("the reduced cost of column %d points at a missing bound", j)
			}
			bound.AddScaled(d, side)
		}
		if err := charge(bound.BitLen()); err != nil {
			return err
		}
	}
	if bound.AddProduct(o.Objective, -1); bound.Sign() != 0 {
		return rejected("the objective is not the bound that the duals prove")
	}
	return nil
}
