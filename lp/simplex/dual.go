package simplex

import (
	"math"

	"github.com/graphcert/graphcert/internal/sparselu"
)

// The dual simplex method keeps every reduced cost on the side of zero that its
// variable's bound calls for, and removes one basic variable that is out of
// bounds at each pivot. It takes the one whose violation is largest relative to
// the norm of its row of the inverse: the steepest edge of the dual polyhedron.
//
// The squared norms, or weights, follow each pivot by a recurrence that costs one
// more solve. For a basis of slacks they are all 1. For any other basis they
// would cost a solve each, so they start as guesses, and a weight becomes exact
// when its row is first computed. A row whose guess was far too low is put back.
//
// Whenever a reduced cost has the wrong sign and its variable cannot flip, the
// cost itself is shifted. The caller restores the true costs afterwards.

const (
	minWeight  = 1e-6
	maxRejects = 8   // rows put back in one iteration
	stallLimit = 100 // degenerate pivots in a row that call for a perturbation
)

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

func (e *engine) rankRow(r int32) {
	b := &e.basics[r]
	violation := b.lower - b.value
	if over := b.value - b.upper; over > violation {
		violation = over
	}
	if violation > e.primalTolerance {
		e.ranking.set(r, violation*violation/b.weight)
	} else {
		e.ranking.merit[r] = 0
	}
}

// chooseLeaving returns the position to vacate, with its row of the inverse in
// e.inverseRow, or -1 if the basis is primal feasible.
func (e *engine) chooseLeaving() int32 {
	for rejects := 0; ; rejects++ {
		r := e.ranking.best(e.uniform())
		if r < 0 {
			return r
		}
		e.lu.SolveLeaving(&e.inverseRow, r)
		weight := 0.0
		for _, i := range e.inverseRow.Index {
			weight += e.inverseRow.Value[i] * e.inverseRow.Value[i]
		}
		assumed := e.basics[r].weight
		e.basics[r].weight, e.exact[r] = max(weight, minWeight), true
		if 4*assumed >= weight || rejects == maxRejects {
			return r
		}
		e.rankRow(r)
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
	weight := b.weight / (pivot * pivot)

	tau := &e.projection
	tau.Clear()
	tau.Index = append(tau.Index, e.inverseRow.Index...)
	for _, i := range tau.Index {
		tau.Value[i] = e.inverseRow.Value[i]
	}
	e.lu.Solve(tau)
	e.updateBasics(step, weight, -2/pivot, tau)

	e.exchange(r, q, step, toUpper)
	b.weight = max(weight, minWeight)
	e.rankRow(r)
	return moved
}

// updateBasics moves the basic variables by a step along e.column, updates their
// weights and ranks them again.
func (e *engine) updateBasics(step, weight, cross float64, tau *sparselu.Vector) {
	basics, tolerance := e.basics, e.primalTolerance
	column, projection, exact := e.column.Value[:len(basics)], tau.Value[:len(basics)], e.exact[:len(basics)]
	for _, i := range e.column.Index {
		b, a := &basics[i], column[i]
		b.value -= step * a
		w := b.weight
		if exact[i] {
			if w += a * (a*weight + cross*projection[i]); !(w > minWeight) {
				w = minWeight
			}
		} else if guess := a * a * weight; guess > w {
			w = guess
		}
		b.weight = w
		if under := b.lower - b.value; under > tolerance {
			e.ranking.set(i, under*under/w)
		} else if over := b.value - b.upper; over > tolerance {
			e.ranking.set(i, over*over/w)
		} else {
			e.ranking.merit[i] = 0
		}
	}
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
