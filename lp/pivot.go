package lp

import (
	"errors"
	"math"
	"math/big"

	"github.com/graphcert/graphcert/internal/exact"
)

// This file is a simplex method for the last few pivots, which a floating-point
// solver cannot see. Every basis is solved afresh in rationals and all signs
// are exact. Magnitudes, which only choose among pivots, are rounded.

var (
	errInfeasible = errors.New("the problem is infeasible in exact arithmetic")
	errUnbounded  = errors.New("the problem is unbounded in exact arithmetic")
	errPivots     = errors.New("the limit on exact pivots is reached")
)

// pivotLimit ends a cycle long before the budget would.
func (v *vertex) pivotLimit() int { return 100 + 2*(v.n+v.m) }

// optimize pivots until x and y are optimal.
func (v *vertex) optimize() error {
	if err := v.update(); err != nil {
		return err
	}
	for range v.pivotLimit() {
		if leaving, _ := v.mostViolated(); leaving >= 0 {
			ray, err := v.restoreFeasibility()
			if err != nil {
				return err
			}
			if ray != nil {
				return errInfeasible
			}
			if err := v.updateDuals(); err != nil {
				return err
			}
		}
		entering, direction := v.mostProfitable()
		if entering < 0 {
			return nil
		}
		if err := v.primalPivot(entering, direction); err != nil {
			return err
		}
	}
	return errPivots
}

// mostViolated returns the variable furthest outside its bounds and the
// direction in which it must move, or -1.
func (v *vertex) mostViolated() (variable, direction int) {
	variable, most := -1, -1.0
	for k, status := range v.status {
		if status != Basic {
			continue
		}
		for _, way := range [...]int{1, -1} {
			bound := worst(way > 0, v.lower[k], v.upper[k])
			if v.value[k].CmpFloat(bound) != -way {
				continue
			}
			if size := math.Abs(v.past(k, bound).Float64()); size > most {
				variable, direction, most = k, way, size
			}
		}
	}
	return variable, direction
}

// mostProfitable returns the variable whose move improves the objective
// fastest and the direction of that move, or -1.
func (v *vertex) mostProfitable() (variable, direction int) {
	variable, most := -1, -1.0
	for k := range v.status {
		if way := -v.p.sense() * v.reduced[k].Sign(); v.canMove(k, way) {
			if size := math.Abs(v.reduced[k].Float64()); size > most {
				variable, direction, most = k, way, size
			}
		}
	}
	return variable, direction
}

// restoreFeasibility runs the dual simplex method until x is feasible, or
// returns a ray that shows that no point is. It starts from an up-to-date
// vertex and leaves the duals stale.
//
// Reduced costs are carried in floating point and moved to their feasible side,
// which amounts to a slight change of the costs.
func (v *vertex) restoreFeasibility() (ray []*big.Rat, err error) {
	price := make([]float64, len(v.status)) // as when minimising
	for k := range price {
		price[k] = float64(v.p.sense()) * v.reduced[k].Float64()
	}
	rate := make([]float64, len(v.status))
	for range v.pivotLimit() {
		leaving, direction := v.mostViolated()
		if leaving < 0 {
			return nil, nil
		}
		rates, y, err := v.tableauRow(leaving)
		if err != nil {
			return nil, err
		}
		for k := range rate {
			rate[k] = rates[k].Float64()
		}
		entering, ratio := v.dualRatio(rates, rate, price, direction)
		if entering < 0 {
			y = detach(y)
			for _, r := range y {
				if direction > 0 {
					r.Neg(r)
				}
			}
			return y, nil
		}
		step := float64(direction) * ratio
		for k := range price {
			price[k] -= float64(step * rate[k])
		}
		v.status[entering], v.status[leaving] = Basic, AtUpper
		if direction > 0 {
			v.status[leaving] = AtLower
		}
		if err := v.updatePoint(); err != nil {
			return nil, err
		}
	}
	return nil, errPivots
}

// dualRatio returns the variable that moves a basic one in the direction at the
// least price for each unit, and that price, or -1. Among nearly equal prices
// the largest rate wins, as in Harris's ratio test.
func (v *vertex) dualRatio(rates []exact.RatSum, rate, price []float64, direction int) (entering int, ratio float64) {
	const slack = 1e-13
	limit := math.Inf(1)
	var candidates []int
	for k := range rates {
		way := direction * rates[k].Sign()
		if !v.canMove(k, way) {
			continue
		}
		// A price of 0 becomes a small one that varies with k, against cycling.
		least := slack * float64(1024+uint32(k+1)*2654435761>>22) / 1024
		if !(float64(way)*price[k] > 0) {
			price[k] = float64(way) * least
		}
		candidates = append(candidates, k)
		limit = min(limit, (math.Abs(price[k])+slack)/math.Abs(rate[k]))
	}
	entering = -1
	for _, k := range candidates {
		if r := math.Abs(price[k] / rate[k]); !(r > limit) && (entering < 0 || math.Abs(rate[k]) > math.Abs(rate[entering])) {
			entering, ratio = k, r
		}
	}
	return entering, ratio
}

// primalPivot moves the entering variable until some variable meets a bound.
func (v *vertex) primalPivot(entering, direction int) error {
	rates, err := v.tableauColumn(entering, direction)
	if err != nil {
		return err
	}
	leaving, least, steepest := -1, 0.0, 0.0
	for k := range rates {
		bound := worst(rates[k].Sign() < 0, v.lower[k], v.upper[k])
		if rates[k].Sign() == 0 || !finite(bound) {
			continue
		}
		rate := max(math.Abs(rates[k].Float64()), math.SmallestNonzeroFloat64)
		step := math.Abs(v.past(k, bound).Float64()) / rate
		if leaving < 0 || step < least || step == least && rate > steepest {
			leaving, least, steepest = k, step, rate
		}
	}
	if leaving < 0 {
		return errUnbounded
	}
	moved := v.value[leaving].CmpFloat(worst(rates[leaving].Sign() < 0, v.lower[leaving], v.upper[leaving])) != 0
	v.status[entering], v.status[leaving] = Basic, AtUpper
	if rates[leaving].Sign() < 0 {
		v.status[leaving] = AtLower
	}
	if moved {
		if err := v.updatePoint(); err != nil {
			return err
		}
	}
	if leaving == entering {
		return nil
	}
	return v.updateDuals()
}
