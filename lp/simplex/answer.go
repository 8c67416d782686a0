package simplex

import (
	"math"

	"github.com/graphcert/graphcert/lp"
)

// answer translates the final state to the terms of p. The outcome is optimal,
// infeasible or unbounded.
func (e *engine) answer(p *lp.Problem, result outcome) *lp.Solution {
	s := &lp.Solution{Basis: e.currentBasis()}
	worst := math.Copysign(math.Inf(1), e.costScale)
	switch result {
	case infeasible:
		s.Status, s.Objective, s.Ray = lp.Infeasible, worst, e.infeasibleRay(p)
	case unbounded:
		s.Status, s.Objective, s.X, s.Ray = lp.Unbounded, -worst, e.point(p), e.unboundedRay(p)
	default:
		s.Status, s.Objective, s.X = lp.Optimal, p.Offset, e.point(p)
		for j, x := range s.X {
			s.Objective += p.Columns[j].Cost * x
		}
		s.Duals, s.ReducedCosts = e.duals(p)
	}
	return s
}

func (e *engine) currentBasis() *lp.Basis {
	status := make([]lp.BasisStatus, len(e.x))
	for j, move := range e.move {
		switch {
		case e.position[j] >= 0:
			status[j] = lp.Basic
		case move == either:
			status[j] = lp.AtZero
		case move == down, move == still && e.reduced[j] < 0:
			status[j] = lp.AtUpper
		}
		if j >= e.n {
			status[j] = mirrored(status[j])
		}
	}
	return &lp.Basis{Columns: status[:e.n:e.n], Rows: status[e.n:]}
}

// point returns the values of the columns, exactly within their bounds.
func (e *engine) point(p *lp.Problem) []float64 {
	x := make([]float64, e.n)
	for j := range x {
		x[j] = min(max(e.value(int32(j))*e.colScale[j], p.Columns[j].Lower), p.Columns[j].Upper) + 0 // no -0
	}
	return x
}

// duals returns the duals, without those that tolerances left on the wrong side
// of zero, and the reduced costs that follow from them.
func (e *engine) duals(p *lp.Problem) (duals, reduced []float64) {
	duals, reduced = make([]float64, e.m), make([]float64, e.n)
	for j := range reduced {
		reduced[j] = p.Columns[j].Cost
	}
	for i, y := range e.y {
		slack := int32(e.n + i)
		if y == 0 || e.position[slack] >= 0 || e.move[slack] == either || float64(e.move[slack])*y > 0 {
			continue
		}
		duals[i] = y * e.rowScale[i] / e.costScale
		for _, t := range p.Rows[i].Terms {
			reduced[t.Column] -= duals[i] * t.Value
		}
	}
	return duals, reduced
}

// infeasibleRay returns the row of the inverse at which the dual method stopped.
func (e *engine) infeasibleRay(p *lp.Problem) []float64 {
	ray := make([]float64, e.m)
	for _, i := range e.inverseRow.Index {
		y := e.raySign * e.inverseRow.Value[i] * e.rowScale[i]
		if y > 0 && !math.IsInf(p.Rows[i].Lower, -1) || y < 0 && !math.IsInf(p.Rows[i].Upper, 1) {
			ray[i] = y
		}
	}
	return normalised(ray)
}

// unboundedRay returns the edge along which the primal method found no end.
func (e *engine) unboundedRay(p *lp.Problem) []float64 {
	ray := make([]float64, e.n)
	set := func(j int32, d float64) {
		if int(j) < e.n && (d > 0 && math.IsInf(p.Columns[j].Upper, 1) || d < 0 && math.IsInf(p.Columns[j].Lower, -1)) {
			ray[j] = d * e.colScale[j]
		}
	}
	set(e.rayVariable, e.raySign)
	for _, r := range e.column.Index {
		set(e.basis[r], -e.raySign*e.column.Value[r])
	}
	return normalised(ray)
}

// normalised scales a ray, without rounding, until its largest entry is near 1.
func normalised(ray []float64) []float64 {
	var entries magnitudes
	for _, v := range ray {
		entries.add(v)
	}
	factor := powerOfTwo(1 / entries.most)
	for i := range ray {
		ray[i] *= factor
	}
	return ray
}
