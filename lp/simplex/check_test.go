package simplex

import (
	"math"
	"testing"

	"github.com/graphcert/graphcert/internal/lpgen"
	"github.com/graphcert/graphcert/lp"
)

func TestCheck(t *testing.T) {
	// Minimise cost*x + y, with x, y >= 0 and x + y within bounds.
	problem := func(cost, lower, upper float64) *lp.Problem {
		p := new(lp.Problem)
		x, y := p.AddColumn(cost, 0, math.Inf(1)), p.AddColumn(1, 0, math.Inf(1))
		p.AddRow(lower, upper, lp.Term{Column: x, Value: 1}, lp.Term{Column: y, Value: 1})
		return p
	}
	optimum := func(x, y, dual float64) *lp.Solution {
		return &lp.Solution{Status: lp.Optimal, X: []float64{x, y}, Duals: []float64{dual}, ReducedCosts: []float64{2 - dual, 1 - dual}}
	}
	farkas := func(y float64) *lp.Solution { return &lp.Solution{Status: lp.Infeasible, Ray: []float64{y}} }
	edge := func(x, dx, dy float64) *lp.Solution {
		return &lp.Solution{Status: lp.Unbounded, X: []float64{x, 0}, Ray: []float64{dx, dy}}
	}
	bounded, empty, open := problem(2, 1, 5), problem(2, -2, -1), problem(-1, 1, math.Inf(1))
	for _, c := range []struct {
		name string
		p    *lp.Problem
		s    *lp.Solution
		ok   bool
	}{
		{"optimum", bounded, optimum(0, 1, 1), true},
		{"violated row", bounded, optimum(0, 0, 0), false},
		{"dual on a slack row", bounded, optimum(0, 2, 1), false},
		{"reduced cost off its bound", bounded, optimum(1, 0, 1), false},
		{"reduced cost of the wrong sign", bounded, optimum(1, 0, 2), false},
		{"NaN value", bounded, optimum(math.NaN(), 1, 1), false},
		{"NaN dual", bounded, optimum(0, 1, math.NaN()), false},
		{"infeasible", empty, farkas(-1), true},
		{"zero ray", empty, farkas(0), false},
		{"ray without margin", bounded, farkas(-1), false},
		{"ray that needs a missing bound", bounded, farkas(1), false},
		{"unbounded", open, edge(1, 1, 0), true},
		{"edge from outside", open, edge(0, 1, 0), false},
		{"edge that does not improve", open, edge(1, 1, 1), false},
		{"edge that ends", problem(-1, 1, 5), edge(1, 1, 0), false},
	} {
		if err := new(checker).check(c.p, c.s); (err == nil) != c.ok {
			t.Errorf("%s: the check returned %v", c.name, err)
		}
	}
}

func TestPivotsDoNotAllocate(t *testing.T) {
	p, w := lpgen.MultiwayCut(1, 10, 4), new(workspace)
	attempt := func() {
		if result := w.attempt(p, nil, strategies()[0]); result != optimal {
			t.Fatalf("the outcome is %d", result)
		}
	}
	for range 5 {
		attempt()
	}
	if n := testing.AllocsPerRun(2, attempt); n != 0 {
		t.Errorf("%v allocations in a used workspace", n)
	}
}

func TestEveryStrategySolves(t *testing.T) {
	p, w := lpgen.HubLabeling(1, 12), new(workspace)
	for _, st := range strategies() {
		if result := w.attempt(p, nil, st); result != optimal {
			t.Errorf("%+v: the outcome is %d", st, result)
		} else if err := w.check(p, w.answer(p, result)); err != nil {
			t.Errorf("%+v: %v", st, err)
		}
	}
}
