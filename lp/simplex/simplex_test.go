package simplex_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"sync"
	"testing"

	"github.com/graphcert/graphcert/internal/lpgen"
	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/lptest"
	"github.com/graphcert/graphcert/lp/simplex"
)

var inf = math.Inf(1)

func wantOptimum(tb testing.TB, s *lp.Solution, want float64) {
	tb.Helper()
	if s.Status != lp.Optimal || !(math.Abs(s.Objective-want) <= 1e-8*(1+math.Abs(want))) {
		tb.Fatalf("got %v with the objective %.12g, want the optimum %.12g", s.Status, s.Objective, want)
	}
}

func wantProvedInfeasible(tb testing.TB, p *lp.Problem, s *lp.Solution) {
	tb.Helper()
	if s.Status != lp.Infeasible || s.Basis == nil {
		tb.Fatalf("got %v, want infeasible with a basis", s.Status)
	}
	if _, err := lp.ProveInfeasible(context.Background(), p, s); err != nil {
		tb.Fatal(err)
	}
}

func resolve(tb testing.TB, solver *simplex.Solver, p *lp.Problem, from *lp.Basis) *lp.Solution {
	tb.Helper()
	s, err := solver.Resolve(context.Background(), p, from)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func TestConformance(t *testing.T) {
	t.Run("default", func(t *testing.T) { lptest.Run(t, simplex.New()) })
	t.Run("without presolve", func(t *testing.T) { lptest.Run(t, simplex.New(simplex.WithoutPresolve())) })
}

func row(lower, upper float64, values ...float64) lp.Row {
	r := lp.Row{Lower: lower, Upper: upper}
	for j, v := range values {
		r.Terms = append(r.Terms, lp.Term{Column: j, Value: v})
	}
	return r
}

func nonnegative(costs ...float64) []lp.Column {
	var columns []lp.Column
	for _, c := range costs {
		columns = append(columns, lp.Column{Cost: c, Upper: inf})
	}
	return columns
}

func TestAwkwardShapes(t *testing.T) {
	for _, c := range []struct {
		name    string
		columns []lp.Column
		rows    []lp.Row
		want    float64 // +Inf if infeasible, -Inf if unbounded
	}{
		{"nothing", nil, nil, 0},
		{"no rows", []lp.Column{{Cost: -1, Upper: 3}, {Lower: -inf, Upper: inf}}, nil, -3},
		{"no rows, unbounded", nonnegative(1, -1), nil, -inf},
		{"no columns", nil, []lp.Row{row(-1, 1)}, 0},
		{"empty row out of range", nonnegative(-1), []lp.Row{row(1, 2)}, inf},
		{"empty column", nonnegative(1, 2), []lp.Row{row(2, inf, 1)}, 2},
		{"terms of zero", nonnegative(1, 2), []lp.Row{row(2, inf, 0, 1), row(0, 0, 0, 0)}, 4},
		{"more equalities than variables", nonnegative(1, 1),
			[]lp.Row{row(3, 3, 1, 1), row(1, 1, 1, -1), row(4, 4, 1, 2), row(7, 7, 3, 1)}, 3},
		{"more equalities than variables, at odds", nonnegative(1, 1),
			[]lp.Row{row(3, 3, 1, 1), row(1, 1, 1, -1), row(5, 5, 1, 2)}, inf},
		{"right sides mostly 0, on which Dantzig's rule cycles", nonnegative(-0.75, 150, -0.02, 6),
			[]lp.Row{row(-inf, 0, 0.25, -60, -0.04, 9), row(-inf, 0, 0.5, -90, -0.02, 3), row(-inf, 1, 0, 0, 1)}, -0.05},
		{"primal and dual infeasible", nonnegative(-1, -1), []lp.Row{row(1, inf, 1, -1), row(1, inf, -1, 1)}, inf},
		{"costs from 0.1 to 3e20", nonnegative(0.1, 3e20, 7),
			[]lp.Row{row(1, inf, 1, 1), row(1, inf, 0, 1, 1), row(1, inf, 1, 0, 1)}, 7.1},
		{"huge finite bounds", []lp.Column{{Cost: -1, Lower: -1e30, Upper: 1e30}, {Cost: -1, Lower: -1e30, Upper: 1e30}},
			[]lp.Row{row(-1e30, 4, 1, 2), row(-1e30, 5, 2, 1)}, -3},
		{"a huge bound that binds", []lp.Column{{Cost: -1, Upper: 1e30}, {Cost: 0.5, Upper: inf}},
			[]lp.Row{row(-inf, 0, 1, -1)}, -5e29},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := &lp.Problem{Columns: c.columns, Rows: c.rows}
			for _, solver := range []*simplex.Solver{new(simplex.Solver), simplex.New(simplex.WithoutPresolve())} {
				switch s := resolve(t, solver, p, nil); c.want {
				case inf:
					wantProvedInfeasible(t, p, s)
				case -inf:
					wantSame(t, s, &lp.Solution{Status: lp.Unbounded, Objective: -inf})
				default:
					wantOptimum(t, s, c.want)
				}
			}
		})
	}
}

func TestOverflowIsNumericalTrouble(t *testing.T) {
	p := &lp.Problem{Columns: nonnegative(1e300), Rows: []lp.Row{row(1e300, inf, 1e-300)}}
	if s, err := simplex.New().Solve(context.Background(), p); s != nil || !errors.Is(err, lp.ErrNumerical) {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestSameAnswerFromEveryGoroutine(t *testing.T) {
	problems := []*lp.Problem{lpgen.MultiwayCut(1, 8, 4), lpgen.HubLabeling(1, 12), lpgen.Random(1, 50, 40), lpgen.Solvable(1, 90, 70)}
	var want []*lp.Solution
	for _, p := range problems {
		want = append(want, resolve(t, simplex.New(), p, nil))
	}
	shared := simplex.New()
	var wg sync.WaitGroup
	for g := range 4 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for k := range 12 {
				k = (k + g) % len(problems)
				if got, err := shared.Solve(context.Background(), problems[k]); err != nil || !reflect.DeepEqual(got, want[k]) {
					t.Errorf("problem %d has another answer; the error is %v", k, err)
				}
			}
		}()
	}
	wg.Wait()
}

func TestCancelledSolverStaysUsable(t *testing.T) {
	solver, small, large := simplex.New(), lpgen.MultiwayCut(1, 6, 3), lpgen.HubLabeling(1, 80)
	want := resolve(t, solver, small, nil)
	ctx, cancel := context.WithCancel(context.Background())
	go cancel()
	if s, err := solver.Solve(ctx, large); s != nil || !errors.Is(err, context.Canceled) {
		t.Fatalf("the error is %v", err)
	}
	if got := resolve(t, solver, small, nil); !reflect.DeepEqual(got, want) {
		t.Error("the answer changed")
	}
}

func TestResolveTakesFewPivots(t *testing.T) {
	solver := simplex.New()
	for _, p := range []*lp.Problem{lpgen.MultiwayCut(1, 15, 4), lpgen.HubLabeling(1, 20)} {
		cold := resolve(t, solver, p, nil)
		if again := resolve(t, solver, p, cold.Basis); again.Iterations != 0 {
			t.Errorf("%d pivots from an optimal basis", again.Iterations)
		}
		q := withCuts(p, cold, 1)
		warm := resolve(t, solver, q, cold.Basis)
		wantSame(t, warm, resolve(t, solver, q, nil))
		if 5*warm.Iterations > cold.Iterations {
			t.Errorf("%d pivots after a cut, and %d from scratch", warm.Iterations, cold.Iterations)
		}
	}
}
