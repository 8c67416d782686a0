package lp

import (
	"math/big"

	"github.com/graphcert/graphcert/internal/exact"
)

// VerifyRay returns nil only if the ray, one multiplier for each row and signed
// as [Solution.Ray], proves in exact arithmetic that p is infeasible: the rows
// so combined say that a sum is at least some number, and the column bounds
// keep it strictly below.
//
// There is no tolerance, so a solver's ray often fails on a column that lacks a
// bound; [ProveInfeasible] repairs it. The check is as fast as [Bound]. The
// error wraps [ErrInvalid] or [ErrCertificate].
func VerifyRay(p *Problem, ray []float64) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if len(ray) != len(p.Rows) {
		return rejected("%d multipliers for %d rows", len(ray), len(p.Rows))
	}
	var gap exact.Sum // the least the rows allow, less the most the columns do
	var combined exact.Vector
	combined.Reset(len(p.Columns))
	for i, y := range ray {
		if y == 0 {
			continue
		}
		r := &p.Rows[i]
		side := worst(y > 0, r.Lower, r.Upper)
		if !finite(y) || !finite(side) {
			return rejected("row %d has the multiplier %v for the bound %v", i, y, side)
		}
		gap.AddProduct(y, side)
		for _, t := range r.Terms {
			combined.AddProduct(t.Column, y, t.Value)
		}
	}
	for j, c := range p.Columns {
		if sign := combined.Sign(j); sign != 0 {
			side := worst(sign < 0, c.Lower, c.Upper)
			if !finite(side) {
				return rejected("the ray needs a bound that column %d lacks", j)
			}
			gap.AddEntry(&combined, j, -side)
		}
	}
	if gap.Sign() <= 0 {
		return rejected("the ray yields no contradiction")
	}
	return nil
}

// VerifyExactRay is [VerifyRay] for rational multipliers, such as those from
// [ProveInfeasible].
func VerifyExactRay(p *Problem, ray []*big.Rat) error {
	if err := p.Validate(); err != nil {
		return err
	}
	return verifyExactRay(p, ray, unmetered)
}

func verifyExactRay(p *Problem, ray []*big.Rat, charge meter) error {
	if len(ray) != len(p.Rows) {
		return rejected("%d multipliers for %d rows", len(ray), len(p.Rows))
	}
	var gap exact.RatSum
	combined := make([]exact.RatSum, len(p.Columns))
	for i, y := range ray {
		if y == nil {
			return rejected("row %d has no multiplier", i)
		}
		if y.Sign() == 0 {
			continue
		}
		r := &p.Rows[i]
		side := worst(y.Sign() > 0, r.Lower, r.Upper)
		if !finite(side) {
			return rejected("the ray needs a bound that row %d lacks", i)
		}
		gap.AddProduct(y, side)
		if err := charge(gap.BitLen()); err != nil {
			return err
		}
		for _, t := range r.Terms {
			combined[t.Column].AddProduct(y, t.Value)
			if err := charge(combined[t.Column].BitLen()); err != nil {
				return err
			}
		}
	}
	for j, c := range p.Columns {
		if sign := combined[j].Sign(); sign != 0 {
			side := worst(sign < 0, c.Lower, c.Upper)
			if !finite(side) {
				return rejected("the ray needs a bound that column %d lacks", j)
			}
			gap.AddScaled(&combined[j], -side)
			if err := charge(gap.BitLen()); err != nil {
				return err
			}
		}
	}
	if gap.Sign() <= 0 {
		return rejected("the ray yields no contradiction")
	}
	return nil
}
