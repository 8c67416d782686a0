// Package lpgen generates linear programs for tests and benchmarks. The same
// arguments always give the same problem, and every problem is valid.
package lpgen

import (
	"math"
	"math/rand/v2"

	"github.com/graphcert/graphcert/lp"
)

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x6c7067656e)) }

// Random returns a sparse, degenerate problem with small integer data: about
// three coefficients a row, most 1 and the others -1, and every kind of bound.
// It has either sense, and may be optimal, infeasible or unbounded.
func Random(seed uint64, rows, columns int) *lp.Problem {
	rng := newRand(seed)
	return random(rng, rows, columns, rng.IntN(2) == 0, rng.IntN(2) == 0)
}

// Solvable is like [Random], but the problem has an optimum.
func Solvable(seed uint64, rows, columns int) *lp.Problem {
	return random(newRand(seed), rows, columns, true, true)
}

// random plants a 0/1 point at which many bounds are tight, and duals with the
// signs that the bounds allow. Keeping to the point makes the problem feasible,
// and keeping to the duals makes it bounded.
func random(rng *rand.Rand, rows, columns int, feasible, bounded bool) *lp.Problem {
	p := &lp.Problem{Maximize: rng.IntN(2) == 0, Offset: float64(rng.IntN(5) - 2)}
	point := make([]float64, columns)
	for j := range point {
		point[j] = float64(rng.IntN(3) / 2)
		lower, upper := interval(rng, point[j])
		cost := multiplier(rng, lower, upper)
		if !bounded {
			cost = float64(rng.IntN(5) - 2)
		}
		p.AddColumn(cost, lower, upper)
	}
	lastRow := make([]int, columns) // counted from 1
	for i := range rows {
		var terms []lp.Term
		sum := 0.0
		for range min(rng.IntN(4)+rng.IntN(4), columns) {
			t := lp.Term{Column: rng.IntN(columns), Value: 1}
			if rng.IntN(4) == 0 {
				t.Value = -1
			}
			if lastRow[t.Column] != i+1 {
				lastRow[t.Column] = i + 1
				terms = append(terms, t)
				sum += t.Value * point[t.Column]
			}
		}
		if !feasible && rng.IntN(2) == 0 {
			sum = float64(rng.IntN(4) - 1)
		}
		lower, upper := interval(rng, sum)
		dual := multiplier(rng, lower, upper)
		for _, t := range terms {
			p.Columns[t.Column].Cost += dual * t.Value
		}
		p.AddRow(lower, upper, terms...)
	}
	if p.Maximize {
		for j := range p.Columns {
			p.Columns[j].Cost = 0 - p.Columns[j].Cost
		}
	}
	return p
}

// interval returns bounds around v, of which one is often v itself.
func interval(rng *rand.Rand, v float64) (lower, upper float64) {
	lower, upper = v-float64(rng.IntN(3)/2), v+float64(rng.IntN(3)/2)
	switch rng.IntN(10) {
	case 0:
		return math.Inf(-1), math.Inf(1)
	case 1:
		return v, v
	case 2, 3:
		return math.Inf(-1), upper
	case 4, 5, 6:
		return lower, math.Inf(1)
	}
	return lower, max(upper, lower+1)
}

// multiplier returns a small dual whose sign, when minimising, points to a
// finite bound.
func multiplier(rng *rand.Rand, lower, upper float64) float64 {
	y := float64(rng.IntN(5) - 2)
	if y > 0 && math.IsInf(lower, -1) || y < 0 && math.IsInf(upper, 1) {
		return 0
	}
	return y
}

// BadlyScaled is like [Random], with coefficients from 1e-6 to 1e6 in magnitude,
// and costs and row bounds of up to about 1e18.
func BadlyScaled(seed uint64, rows, columns int) *lp.Problem {
	p, rng := Random(seed, rows, columns), newRand(^seed)
	for j := range p.Columns {
		p.Columns[j].Cost *= math.Pow10(rng.IntN(19))
	}
	for i := range p.Rows {
		r, factor := &p.Rows[i], math.Pow10(rng.IntN(19))
		r.Lower, r.Upper = factor*r.Lower, factor*r.Upper
		for k := range r.Terms {
			r.Terms[k].Value *= math.Pow10(rng.IntN(13) - 6)
		}
	}
	return p
}
