package lp

import (
	"math"

	"github.com/graphcert/graphcert/internal/exact"
)

// longestRun is the most primal pivots between two exact solves for the point
// and the duals. Those are dense and cost far more than a pivot's row and column.
const longestRun = 40

// rounded returns a finite float64 near s that has the sign of s.
func rounded(s *exact.RatSum) float64 {
	return float64(s.Sign()) * min(max(math.Abs(s.Float64()), math.SmallestNonzeroFloat64), math.MaxFloat64)
}

// roundedPrices returns the reduced costs, signed as when minimising.
func (v *vertex) roundedPrices() []float64 {
	price := make([]float64, len(v.status))
	for k := range price {
		price[k] = float64(v.p.sense()) * rounded(&v.reduced[k])
	}
	return price
}

// less returns a - b*c, or 0 if that is lost in the rounding of a.
func less(a, b, c float64) float64 {
	d := a - float64(b*c)
	if math.Abs(d) < 1e-14*math.Abs(a) {
		return 0
	}
	return d
}

// improve takes a run of primal simplex pivots from a feasible, up-to-date
// vertex and returns their number, which is 0 only at an optimum. It leaves the
// point and the duals stale.
//
// Within the run it tracks reduced costs and distances to bounds in floating
// point. They start as roundings of exact numbers, so even the tiniest is right
// to about 16 digits.
func (v *vertex) improve() (int, error) {
	price := v.roundedPrices()
	down, up := make([]float64, len(price)), make([]float64, len(price))
	for k := range price {
		down[k], up[k] = v.room(k, v.lower[k]), v.room(k, v.upper[k])
	}
	for pivots := range longestRun {
		entering, direction := v.mostProfitable(price)
		if entering < 0 {
			return pivots, nil
		}
		column, err := v.tableauColumn(entering, direction)
		if err != nil {
			return pivots, err
		}
		rate := make([]float64, len(column))
		for k := range rate {
			rate[k] = rounded(&column[k])
		}
		leaving, step := primalRatio(rate, down, up)
		if leaving < 0 {
			if pivots == 0 {
				return 0, errUnbounded
			}
			return pivots, nil
		}
		if leaving != entering {
			row, _, err := v.tableauRow(leaving)
			if err != nil {
				return pivots, err
			}
			ratio := price[entering] / rounded(&row[entering])
			for k := range price {
				price[k] = less(price[k], ratio, rounded(&row[k]))
			}
		}
		for k := range rate {
			down[k], up[k] = max(0, less(down[k], -step, rate[k])), max(0, less(up[k], step, rate[k]))
		}
		v.status[entering], v.status[leaving] = Basic, AtUpper
		if rate[leaving] < 0 {
			v.status[leaving] = AtLower
		}
		if !finite(step) {
			return pivots + 1, nil
		}
	}
	return longestRun, nil
}

// room returns the distance from variable k to one of its bounds.
func (v *vertex) room(k int, bound float64) float64 {
	if !finite(bound) {
		return math.Inf(1)
	}
	var d exact.RatSum
	d.AddScaled(&v.value[k], 1)
	d.Add(-bound)
	return math.Abs(rounded(&d))
}

// mostProfitable returns the variable whose move improves the objective
// fastest and the direction of that move, or -1.
func (v *vertex) mostProfitable(price []float64) (variable, direction int) {
	variable, most := -1, 0.0
	for k, d := range price {
		way := 1
		if d > 0 {
			way = -1
		}
		if math.Abs(d) > most && v.canMove(k, way) {
			variable, direction, most = k, way, math.Abs(d)
		}
	}
	return variable, direction
}

// primalRatio returns the first variable to meet a bound when all change at the
// given rates, and the length of that step, or -1. The fastest wins a tie.
func primalRatio(rate, down, up []float64) (leaving int, step float64) {
	leaving = -1
	for k, r := range rate {
		room := worst(r < 0, down[k], up[k])
		if r == 0 || !finite(room) {
			continue
		}
		if s := room / math.Abs(r); leaving < 0 || s < step || s == step && math.Abs(r) > math.Abs(rate[leaving]) {
			leaving, step = k, s
		}
	}
	return leaving, step
}
