package simplex

import "math"

// A solve is a sequence of rounds. Each looks at the basis under the true costs
// and bounds, and stops if it is optimal. Otherwise it runs the dual method if
// the basis is not primal feasible, and the primal method if it is. The dual
// method may leave costs changed and the primal method bounds, so each can make
// a little work for the other. Later rounds perturb less; if that does not settle
// it, they tolerate more.
//
// From scratch, or from a basis that is far from dual feasible, the first round
// begins with a dual phase 1. It solves the same rows and costs with each
// variable boxed by the directions in which it is unbounded: [0, 1], [-1, 0], a
// wide box if it is free, or [0, 0]. Every basis of that problem can be made dual
// feasible by flips, and its optimum minimises the dual infeasibility of the real
// one. Whatever is left is shifted away, so that feasibility is always decided
// before unboundedness.

// An outcome is the reason why a sequence of pivots ended.
type outcome int

const (
	optimal outcome = iota
	infeasible
	unbounded
	exhausted   // it used up its pivots or rounds
	interrupted // the context was cancelled
)

const (
	tightTolerance = 1e-9
	looseTolerance = 1e-7
	maxRounds      = 24
)

// run solves the problem that start loaded.
func (e *engine) run(cold bool) outcome {
	e.primalTolerance, e.dualTolerance = tightTolerance, tightTolerance
	e.harris, e.perturbation = looseTolerance, 5e-7
	for round := range maxRounds {
		e.adaptTolerances(round)
		e.deadline = e.iterations + 10000 + int(min(20*int64(len(e.x)), 1<<25))
		first, feasible, wrong := round == 0, e.primalFeasible(), e.countDualInfeasible()
		var result outcome
		switch {
		case feasible && wrong == 0:
			return optimal
		case first && (cold || wrong > 50+e.m/2):
			if result = e.phaseOne(); result != interrupted {
				result = e.dual()
			}
		case feasible:
			result = e.primal()
		default:
			if first {
				e.flipToCosts()
				e.perturbCosts()
			}
			result = e.dual()
		}
		if result == infeasible || result == interrupted {
			return result
		}
		if !e.restore() {
			return interrupted
		}
		if result == unbounded && e.primalFeasible() {
			return result
		}
	}
	return exhausted
}

func (e *engine) adaptTolerances(round int) {
	if round < 2 {
		return
	}
	e.perturbation = max(e.perturbation/4, 1e-9)
	if round >= 6 {
		var values, duals magnitudes
		for r := range e.basics {
			values.add(e.basics[r].value)
			duals.add(e.y[r])
		}
		e.primalTolerance = min(4*e.primalTolerance, max(looseTolerance, 1e-14*values.most))
		e.dualTolerance = min(4*e.dualTolerance, max(looseTolerance, 1e-14*duals.most))
	}
	e.harris = min(e.primalTolerance, e.dualTolerance) / 2
}

// restore brings back the true costs and bounds, and computes accurate values
// for them. It returns false when cancelled.
func (e *engine) restore() bool {
	copy(e.cost, e.trueCost)
	copy(e.lower, e.trueLower)
	copy(e.upper, e.trueUpper)
	for j, r := range e.position {
		if r < 0 {
			e.rest(int32(j), e.move[j] == down)
		}
	}
	if e.lu.Updates() > 100 && !e.refactor() {
		return false
	}
	e.computePrimals()
	e.refinePrimals()
	e.computeDuals()
	e.refineDuals()
	e.fresh = true
	return true
}

func (e *engine) primalFeasible() bool {
	for _, b := range e.basics {
		if b.value < b.lower-e.primalTolerance || b.value > b.upper+e.primalTolerance {
			return false
		}
	}
	return true
}

func (e *engine) countDualInfeasible() int {
	count := 0
	for j := range int32(len(e.x)) {
		count += one(e.dualInfeasibility(j) > e.dualTolerance)
	}
	return count
}

// flipToCosts rests each boxed variable at the bound that its reduced cost
// favours, and reports whether the basis is then dual feasible.
func (e *engine) flipToCosts() bool {
	feasible, flipped := true, false
	for j := range int32(len(e.x)) {
		if e.dualInfeasibility(j) <= e.dualTolerance {
			continue
		}
		if e.boxed(j) {
			e.rest(j, e.move[j] == up)
			flipped = true
		} else {
			feasible = false
		}
	}
	if flipped {
		e.computePrimals()
	}
	return feasible
}

// phaseOne perturbs the costs and finds a basis that is as near to dual feasible
// as any.
func (e *engine) phaseOne() outcome {
	const freeBox = 1000 // wide, so that free variables enter early and stay
	feasible := e.flipToCosts()
	e.perturbCosts()
	if feasible {
		return optimal
	}
	for j := range e.lower {
		noLower, noUpper := math.IsInf(e.lower[j], -1), math.IsInf(e.upper[j], 1)
		e.lower[j], e.upper[j] = -float64(one(noLower)), float64(one(noUpper))
		if noLower && noUpper {
			e.lower[j], e.upper[j] = -freeBox, freeBox
		}
	}
	e.restByCosts()
	result := e.dual()
	if result == interrupted {
		return result
	}
	copy(e.lower, e.trueLower)
	copy(e.upper, e.trueUpper)
	e.computeDuals()
	e.restByCosts()
	return result
}

func (e *engine) restByCosts() {
	for j, r := range e.position {
		if r < 0 {
			e.rest(int32(j), e.reduced[j] < 0)
		}
	}
	e.computePrimals()
}
