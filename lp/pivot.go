package lp

import (
	"errors"
	"math"
	"math/big"

	"github.com/graphcert/graphcert/internal/exact"
)

// This file and improve.go are a simplex method for the last pivots, which a
// floating-point solver cannot see. The rows and columns of the tableau are
// solved for in rationals, and every conclusion is drawn from exact signs.
// Magnitudes, which only choose among pivots, are rounded.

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
	for left := v.pivotLimit(); left > 0; {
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
		pivots, err := v.improve()
		if pivots == 0 || err != nil {
			return err
		}
		left -= pivots
		if err := v.update(); err != nil {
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
			if size := v.room(k, bound); size > most {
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
	price := v.roundedPrices()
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
			rate[k] = rounded(&rates[k])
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
