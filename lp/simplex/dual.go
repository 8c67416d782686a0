package simplex

import "math"

// The dual simplex method keeps every reduced cost on the side of zero that its
// variable's bound calls for, and removes one basic variable that is out of
// bounds at each pivot. It takes the one whose violation is largest relative to
// the norm of its row of the inverse: the steepest edge of the dual polyhedron.
//
// Whenever a reduced cost has the wrong sign and its variable cannot flip, the
// cost itself is shifted. The caller restores the true costs afterwards.

// stallLimit is the number of degenerate pivots in a row that calls for a
// perturbation.
const stallLimit = 100

// dual pivots until the basic variables are within their bounds, or a row
// proves that they cannot be. The values must be up to date.
func (e *engine) dual() outcome {
	e.forceDualFeasible()
	stalled := 0
	for {
		if e.cancelled() {
			return interrupted
		}
		if e.iterations >= e.deadline {
			return exhausted
		}
		r := e.chooseLeaving()
		if r < 0 {
			return optimal
		}
		b := &e.basics[r]
		excess := b.value - b.upper
		if b.value < b.lower {
			excess = b.value - b.lower
		}
		e.price()
		at := e.chooseEntering(excess, 1e-7)
		if at < 0 && e.fresh {
			at = e.chooseEntering(excess, 1e-11)
		}
		sound := at >= 0
		if sound {
			e.solveColumn(e.rowIndex[at])
			sound = agree(e.rowValue[at], e.column.Value[r], 1e-7)
			if !sound && e.lu.Updates() == 0 && e.fresh {
				if sound = agree(e.rowValue[at], e.column.Value[r], 1e-3); !sound {
					at = -1 // the entry is rounding noise
				}
			}
		}
		switch {
		case sound:
			if stalled++; e.dualPivot(r, at, excess > 0) {
				stalled = 0
			} else if stalled > stallLimit {
				e.perturbCosts()
				stalled = 0
			}
			if !e.stale() {
				continue
			}
		case at < 0 && e.fresh:
			if e.provesInfeasible(r, excess) {
				e.raySign = math.Copysign(1, excess)
				return infeasible
			}
			e.widenTo(r)
			e.rankRow(r)
			e.deadline--
			continue
		case at >= 0 && e.lu.Updates() < 20:
			e.distrust()
		}
		// A short run of updates is accurate enough to confirm infeasibility.
		if (at >= 0 || e.lu.Updates() > 20) && !e.refactor() {
			return interrupted
		}
		e.computePrimals()
		e.computeDuals()
		e.forceDualFeasible()
		e.fresh = true
	}
}

// forceDualFeasible flips variables or shifts their costs until no reduced cost
// has the wrong sign, and ranks the rows.
func (e *engine) forceDualFeasible() {
	flipped := false
	for j := range int32(len(e.x)) {
		wrong := e.dualInfeasibility(j)
		switch {
		case wrong <= e.harris:
		case e.boxed(j):
			e.rest(j, e.move[j] == up)
			flipped = true
		case e.move[j] == either:
			e.shiftCost(j, 0)
		default:
			e.shiftCost(j, float64(e.move[j])*e.harris*(1+e.uniform()))
		}
	}
	if flipped {
		e.computePrimals()
	}
	e.ranking.reset(e.m)
	for r := range int32(e.m) {
		e.rankRow(r)
	}
}

// shiftCost changes the cost of a nonbasic variable to give it a reduced cost.
func (e *engine) shiftCost(j int32, reduced float64) {
	e.cost[j] += reduced - e.reduced[j]
	e.reduced[j] = reduced
}

// perturbCosts moves the reduced costs away from zero by small random amounts,
// which makes ties in the ratio test, and so cycling, improbable.
func (e *engine) perturbCosts() {
	sum, count := 0.0, 0.0
	for _, c := range e.trueCost[:e.n] {
		if c != 0 {
			sum += math.Abs(c)
			count++
		}
	}
	typical := 1.0
	if count > 0 {
		typical = min(sum/count, 100)
	}
	for j, move := range e.move {
		if move == up || move == down {
			amount := e.perturbation * (typical + math.Abs(e.trueCost[j])) * (1 + e.uniform())
			e.shiftCost(int32(j), e.reduced[j]+float64(move)*amount)
		}
	}
}

// dualPivot exchanges position r for the variable at an index of the pivot row,
// and reports whether the duals moved.
func (e *engine) dualPivot(r, at int32, toUpper bool) bool {
	q, pivot := e.rowIndex[at], e.column.Value[r]
	dualStep := e.reduced[q] / e.rowValue[at]
	if (dualStep < 0) == toUpper && dualStep != 0 {
		e.shiftCost(q, 0)
		dualStep = 0
	}
	moved := math.Abs(e.reduced[q]) > 1e-12
	e.updateReduced(r, dualStep)
	e.applyFlips()

	b := &e.basics[r]
	step := (b.value - b.lower) / pivot
	if toUpper {
		step = (b.value - b.upper) / pivot
	}
	e.updateBasics(r, step)
	e.exchange(r, q, step, toUpper)
	e.rankRow(r)
	return moved
}

// updateReduced moves the reduced costs by a step along the pivot row, which is
// that of position r.
func (e *engine) updateReduced(r int32, step float64) {
	if step != 0 {
		reduced, value := e.reduced, e.rowValue[:len(e.rowIndex)]
		for k, j := range e.rowIndex {
			reduced[j] -= step * value[k]
		}
	}
	e.reduced[e.basis[r]] = -step
}

// applyFlips moves the variables that the ratio test passed to their other
// bounds, with one solve for all.
func (e *engine) applyFlips() {
	if len(e.flips) == 0 {
		return
	}
	v := &e.flipped
	v.Clear()
	for _, p := range e.flips {
		j, old := p.variable, e.x[p.variable]
		e.rest(j, e.move[j] == up)
		index, value := e.cols.Line(j)
		for k, i := range index {
			v.Add(i, (e.x[j]-old)*value[k])
		}
	}
	e.lu.Solve(v)
	for _, r := range v.Index {
		e.basics[r].value -= v.Value[r]
		e.rankRow(r)
	}
}

// provesInfeasible reports whether the excess at position r, which no pivot can
// reduce, is more than the rounding error in its row.
func (e *engine) provesInfeasible(r int32, excess float64) bool {
	e.refinePrimals()
	if b := e.basics[r]; excess > 0 {
		excess = b.value - b.upper
	} else {
		excess = b.lower - b.value
	}
	size := 0.0
	for _, i := range e.inverseRow.Index {
		sum := math.Abs(e.value(int32(e.n) + i))
		index, value := e.rows.Line(i)
		for k, j := range index {
			sum += math.Abs(value[k] * e.value(j))
		}
		size += sum * math.Abs(e.inverseRow.Value[i])
	}
	return excess > e.primalTolerance/2 && excess > 1e-14*size
}

func (e *engine) value(j int32) float64 {
	if r := e.position[j]; r >= 0 {
		return e.basics[r].value
	}
	return e.x[j]
}

// widenTo moves a bound of the variable at position r out to its value. A fixed
// variable moves as a whole, so that it stays fixed.
func (e *engine) widenTo(r int32) {
	j, b := e.basis[r], &e.basics[r]
	if b.lower == b.upper {
		b.lower, b.upper = b.value, b.value
	}
	b.lower, b.upper = min(b.lower, b.value), max(b.upper, b.value)
	e.lower[j], e.upper[j] = b.lower, b.upper
}
