package simplex

import "math"

// The primal simplex method finishes a basis that is feasible but not optimal:
// after the true costs are restored, or after columns are added. It is also what
// finds an unbounded direction. It prices by Devex, which estimates the length
// of each edge from the pivot rows alone, and its ratio test is Harris's. It
// mirrors the dual method in its treatment of trouble: a basic variable that is
// out of bounds has its bound shifted, a stall has the bounds perturbed, and the
// caller restores them.

// primal pivots until no reduced cost has the wrong sign, or an edge has no end.
// The values must be up to date.
func (e *engine) primal() outcome {
	e.devex = ones(e.devex, len(e.x))
	e.forcePrimalFeasible()
	stalled := 0
	for {
		if e.cancelled() {
			return interrupted
		}
		if e.iterations >= e.deadline {
			return exhausted
		}
		q := e.ranking.best(e.uniform())
		if q < 0 {
			return optimal
		}
		sign := -math.Copysign(1, e.reduced[q])
		e.solveColumn(q)
		r, step := e.chooseBlocking(sign, 1e-7)
		if span := e.upper[q] - e.lower[q]; span < step {
			e.moveBasics(sign * span)
			e.rest(q, sign > 0)
			e.rankVariable(q)
			e.iterations++
			e.fresh = false
			continue
		}
		if r < 0 && e.fresh {
			if r, step = e.chooseBlocking(sign, 1e-11); r < 0 {
				if e.improves(q, sign) {
					e.rayVariable, e.raySign = q, sign
					return unbounded
				}
				e.passOver(q)
				continue
			}
		}
		if r >= 0 {
			e.lu.SolveLeaving(&e.inverseRow, r)
			clean := e.fresh && e.lu.Updates() == 0
			if fromRow := e.rowEntry(q); agree(fromRow, e.column.Value[r], 1e-7) || clean && agree(fromRow, e.column.Value[r], 1e-3) {
				e.primalPivot(r, q, sign, step)
				if stalled++; step > 1e-12 {
					stalled = 0
				} else if stalled > stallLimit/4 {
					e.perturbBounds()
					stalled = 0
				}
				if !e.stale() {
					continue
				}
			} else if clean {
				e.passOver(q)
				continue
			}
		}
		if !e.refactor() {
			return interrupted
		}
		e.computePrimals()
		e.computeDuals()
		e.forcePrimalFeasible()
		e.fresh = true
	}
}

// passOver leaves a variable out of the pricing until its reduced cost changes.
func (e *engine) passOver(q int32) {
	e.ranking.set(q, 0)
	e.deadline--
}

// improves reports whether the objective falls along the edge of q by more than
// rounding error.
func (e *engine) improves(q int32, sign float64) bool {
	slope, size := e.cost[q], math.Abs(e.cost[q])
	for _, r := range e.column.Index {
		term := e.cost[e.basis[r]] * e.column.Value[r]
		slope -= term
		size += math.Abs(term)
	}
	return -sign*slope > e.dualTolerance/2+1e-12*size
}

// rowEntry returns the entry of variable q in the pivot row.
func (e *engine) rowEntry(q int32) float64 {
	sum := 0.0
	index, value := e.cols.Line(q)
	for k, i := range index {
		sum += value[k] * e.inverseRow.Value[i]
	}
	return sum
}

// forcePrimalFeasible shifts the bounds that are violated, and ranks the
// variables.
func (e *engine) forcePrimalFeasible() {
	for r := range e.basics {
		if b := &e.basics[r]; b.value < b.lower-e.harris || b.value > b.upper+e.harris {
			e.widenTo(int32(r))
		}
	}
	e.ranking.reset(len(e.x))
	for j := range int32(len(e.x)) {
		e.rankVariable(j)
	}
}

// perturbBounds widens the bounds of the basic variables by small random
// amounts.
func (e *engine) perturbBounds() {
	for r, j := range e.basis {
		if b := &e.basics[r]; b.lower < b.upper {
			amount := e.perturbation * (1 + math.Abs(b.value)) * (1 + e.uniform())
			b.lower, b.upper = b.lower-amount, b.upper+amount
			e.lower[j], e.upper[j] = b.lower, b.upper
		}
	}
}

func (e *engine) rankVariable(j int32) {
	if gain := e.dualInfeasibility(j); gain > e.dualTolerance {
		e.ranking.set(j, gain*gain/e.devex[j])
	} else {
		e.ranking.merit[j] = 0
	}
}

// chooseBlocking returns the position that stops the entering variable when it
// moves in the direction sign, and the length of the move: -1 and +Inf if no
// entry of e.column above smallest does.
func (e *engine) chooseBlocking(sign, smallest float64) (int32, float64) {
	limit := math.Inf(1)
	for _, i := range e.column.Index {
		if size, room := e.approach(i, sign); size > smallest && room+e.harris < limit*size {
			limit = (room + e.harris) / size
		}
	}
	r, step, largest := int32(-1), math.Inf(1), smallest
	if math.IsInf(limit, 1) {
		return r, step
	}
	limit = max(limit, 0) * (1 + 1e-15)
	for _, i := range e.column.Index {
		if size, room := e.approach(i, sign); size > largest && room <= limit*size {
			r, step, largest = i, room/size, size
		}
	}
	return r, step
}

// approach returns how fast the variable at position r nears a bound, and how
// far away that is.
func (e *engine) approach(r int32, sign float64) (rate, room float64) {
	b, rate := &e.basics[r], sign*e.column.Value[r]
	if rate > 0 {
		return rate, b.value - b.lower
	}
	return -rate, b.upper - b.value
}

func (e *engine) moveBasics(step float64) {
	for _, i := range e.column.Index {
		e.basics[i].value -= step * e.column.Value[i]
	}
}

func (e *engine) primalPivot(r, q int32, sign, step float64) {
	leaving, pivot := e.basis[r], e.column.Value[r]
	if step < 0 {
		e.widenTo(r)
		step = 0
	}
	e.moveBasics(sign * step)
	e.price()
	e.updateReduced(r, e.reduced[q]/pivot)

	// The length of the entering edge is known, and caps its estimate.
	weight := min(e.devex[q], 1+squaredNorm(&e.column)) / (pivot * pivot)
	e.weighting, e.rejected = guessed, 0
	e.exchange(r, q, sign*step, sign*pivot < 0)
	for k, j := range e.rowIndex {
		if w := e.rowValue[k] * e.rowValue[k] * weight; w > e.devex[j] {
			e.devex[j] = w
		}
		e.rankVariable(j)
	}
	e.devex[leaving] = max(weight, 1)
	e.rankVariable(leaving)
	e.rankVariable(q)
}
