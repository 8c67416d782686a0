package simplex

import "math"

// The dual ratio test moves the duals along the pivot row. The dual objective
// rises at a slope that starts as the infeasibility of the leaving variable.
// Each time a reduced cost passes zero its variable must flip to the other bound,
// which lowers the slope by its range times its entry in the row. The best step
// ends where the slope turns negative, at the latest at a variable that has no
// other bound.
//
// Breakpoints are passed in groups, after Harris: a group is all that lie before
// the first point at which some reduced cost is wrong by more than a tolerance.
// Any member may enter, so the largest entry does. If even that is small beside
// an earlier group's, the step is cut short for the sake of a stable pivot.

type breakpoint struct {
	variable int32
	at       int32   // in the pivot row
	size     float64 // magnitude of the entry
	room     float64 // distance of the reduced cost from zero
}

type ratioTest struct {
	points []breakpoint
	groups []group
	flips  []breakpoint // the part of points whose variables flip
}

type group struct{ start, largest int }

// chooseEntering returns the index in the pivot row of the entering variable, or
// -1 if no entry above smallest limits the step, and sets e.flips. The leaving
// variable exceeds its upper bound by excess, or its lower bound if negative.
func (e *engine) chooseEntering(excess, smallest float64) int32 {
	slope := math.Abs(excess)
	points := e.nearBreakpoints(e.breakpoints(math.Copysign(1, excess), smallest), slope)
	if len(points) == 0 {
		return -1
	}
	groups, passed, largest := e.groups[:0], 0, 0.0
	for passed < len(points) && (slope > e.primalTolerance || passed == 0) {
		limit := e.harrisLimit(points[passed:])
		g := group{passed, passed}
		for k := passed; k < len(points); k++ {
			if p := points[k]; !(p.room > limit*p.size) {
				points[k], points[passed] = points[passed], p
				slope -= p.size * (e.upper[p.variable] - e.lower[p.variable])
				if p.size > points[g.largest].size {
					g.largest = passed
				}
				passed++
			}
		}
		if passed == g.start {
			break // only after an overflow
		}
		largest = max(largest, points[g.largest].size)
		groups = append(groups, g)
	}
	e.groups = groups
	for k := len(groups) - 1; k >= 0; k-- {
		if p := points[groups[k].largest]; p.size >= min(0.1*largest, 1) {
			e.flips = points[:groups[k].start]
			return p.at
		}
	}
	return -1
}

// breakpoints lists the variables whose reduced costs move towards zero.
func (e *engine) breakpoints(sign, smallest float64) []breakpoint {
	if cap(e.points) <= len(e.rowIndex) {
		e.points = make([]breakpoint, min(2*len(e.rowIndex), len(e.x))+1)
	}
	points, n, value := e.points[:cap(e.points)], 0, e.rowValue[:len(e.rowIndex)]
	for k, j := range e.rowIndex {
		entry, move := sign*value[k], float64(e.move[j])
		if e.move[j] == either {
			move = math.Copysign(1, entry)
		}
		size := entry * move
		points[n] = breakpoint{j, int32(k), size, move * e.reduced[j]}
		n += one(size > smallest)
	}
	return points[:n]
}

// nearBreakpoints moves to the front, and returns, enough of the nearest points
// to use up the slope. It widens its reach geometrically, so it makes few passes.
func (e *engine) nearBreakpoints(points []breakpoint, slope float64) []breakpoint {
	near := 0
	for widen := 1.0; near < len(points) && slope >= 0; widen = 8 {
		reach, before := widen*e.harrisLimit(points[near:]), near
		for k := near; k < len(points); k++ {
			if p := points[k]; !(p.room > reach*p.size) {
				points[k], points[near] = points[near], p
				slope -= p.size * (e.upper[p.variable] - e.lower[p.variable])
				near++
			}
		}
		if near == before {
			break
		}
	}
	return points[:near]
}

// harrisLimit returns the longest step that leaves every reduced cost within the
// tolerance, rounded up so that the point which sets it lies within it.
func (e *engine) harrisLimit(points []breakpoint) float64 {
	limit, tolerance := math.Inf(1), e.harris
	for _, p := range points {
		if room := p.room + tolerance; room < limit*p.size {
			limit = room / p.size
		}
	}
	return max(limit, 0) * (1 + 1e-15)
}
