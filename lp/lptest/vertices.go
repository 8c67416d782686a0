package lptest

import (
	"math"
	"slices"

	"github.com/graphcert/graphcert/lp"
)

// reach exceeds every coordinate of every vertex of a problem with at most four
// columns, coefficients from -1 to 1 and bounds below 10, by Cramer's rule.
const reach = 1000

// enumerate solves such a problem by trying every vertex. Within a box every
// feasible problem has one; the problem is unbounded if a larger box is better.
func enumerate(p *lp.Problem) (lp.Status, float64) {
	best, ok := bestVertex(p, reach)
	if !ok {
		return lp.Infeasible, 0
	}
	if farther, _ := bestVertex(p, 2*reach); !near(farther, best) {
		return lp.Unbounded, 0
	}
	return lp.Optimal, best
}

// A halfspace holds the coefficients of a·x <= b, and then b.
type halfspace []float64

func halfspaces(p *lp.Problem, box float64) []halfspace {
	n := len(p.Columns)
	var all []halfspace
	add := func(sign, bound float64, terms ...lp.Term) {
		if math.IsInf(bound, 0) {
			return
		}
		h := make(halfspace, n+1)
		for _, t := range terms {
			h[t.Column] = sign * t.Value
		}
		h[n] = sign * bound
		all = append(all, h)
	}
	for j, c := range p.Columns {
		add(-1, max(c.Lower, -box), lp.Term{Column: j, Value: 1})
		add(1, min(c.Upper, box), lp.Term{Column: j, Value: 1})
	}
	for _, r := range p.Rows {
		add(-1, r.Lower, r.Terms...)
		add(1, r.Upper, r.Terms...)
	}
	return all
}

func (h halfspace) excess(x []float64) float64 {
	sum := -h[len(x)]
	for j, v := range x {
		sum += h[j] * v
	}
	return sum
}

func bestVertex(p *lp.Problem, box float64) (best float64, found bool) {
	const rounding = 1e-9
	all, n := halfspaces(p, box), len(p.Columns)

	// The chosen planes are kept in echelon form: each is 1 in its pivot column
	// and 0 in those of the planes before it.
	planes, pivots := make([]halfspace, n), make([]int, n)
	x := make([]float64, n)
	visit := func() {
		clear(x)
		value := p.Offset
		for k, h := range slices.Backward(planes) {
			x[pivots[k]] = -h.excess(x)
			value += p.Columns[pivots[k]].Cost * x[pivots[k]]
		}
		outside := slices.ContainsFunc(all, func(h halfspace) bool { return h.excess(x) > rounding })
		if !outside && (!found || value > best == p.Maximize) {
			best, found = value, true
		}
	}
	var choose func(depth, first int)
	choose = func(depth, first int) {
		if depth == n {
			visit()
			return
		}
		for i := first; i < len(all); i++ {
			h := append(planes[depth][:0], all[i]...)
			for k, earlier := range planes[:depth] {
				factor := h[pivots[k]]
				for j := range h {
					h[j] -= factor * earlier[j]
				}
			}
			pivot := slices.IndexFunc(h[:n], func(v float64) bool { return math.Abs(v) > rounding })
			if pivot < 0 {
				continue
			}
			scale := h[pivot]
			for j := range h {
				h[j] /= scale
			}
			planes[depth], pivots[depth] = h, pivot
			choose(depth+1, i+1)
		}
	}
	choose(0, 0)
	return best, found
}
