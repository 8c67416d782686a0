package simplex_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphcert/graphcert/internal/lpgen"
	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/simplex"
)

// forEachProblem calls check with sparse, degenerate problems of every status.
func forEachProblem(t *testing.T, count uint64, check func(rng *rand.Rand, p *lp.Problem)) {
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Logf("seed %d", seed)
		}
	}()
	for seed = range count {
		rng := rand.New(rand.NewPCG(seed, 0))
		size := []int{4, 12, 40, 120}[rng.IntN(4)]
		switch m, n := rng.IntN(size), 1+rng.IntN(size); seed % 8 {
		case 0, 1, 2:
			check(rng, lpgen.Random(seed, m, n))
		case 3:
			check(rng, covering(rng, m, n))
		default:
			check(rng, lpgen.Solvable(seed, m, n))
		}
	}
}

// covering returns a set covering or partitioning problem with unit costs.
func covering(rng *rand.Rand, m, n int) *lp.Problem {
	p := new(lp.Problem)
	for range n {
		p.AddColumn(1, 0, []float64{1, inf}[rng.IntN(2)])
	}
	for range m {
		p.AddRow(1, []float64{1, inf, inf}[rng.IntN(3)], unitTerms(rng, n, 4)...)
	}
	return p
}

func unitTerms(rng *rand.Rand, n, count int) []lp.Term {
	var terms []lp.Term
	for _, j := range rng.Perm(n)[:min(n, count)] {
		terms = append(terms, lp.Term{Column: j, Value: 1})
	}
	return terms
}

func wantSame(t *testing.T, got, want *lp.Solution) {
	t.Helper()
	if want.Status == lp.Optimal {
		wantOptimum(t, got, want.Objective)
	} else if got.Status != want.Status || got.Objective != want.Objective {
		t.Fatalf("got %v (%v), want %v (%v)", got.Status, got.Objective, want.Status, want.Objective)
	}
}

// wantRowOfInverse checks that the ray is orthogonal to all but one of the basic
// columns and rows.
func wantRowOfInverse(t *testing.T, p *lp.Problem, s *lp.Solution) {
	t.Helper()
	sums, others := make([]float64, len(p.Columns)), 0
	for i, y := range s.Ray {
		for _, term := range p.Rows[i].Terms {
			sums[term.Column] += y * term.Value
		}
		if s.Basis.Rows[i] == lp.Basic && math.Abs(y) > 1e-9 {
			others++
		}
	}
	for j, sum := range sums {
		if s.Basis.Columns[j] == lp.Basic && math.Abs(sum) > 1e-9 {
			others++
		}
	}
	if others != 1 {
		t.Fatalf("the ray meets %d members of the basis", others)
	}
}

func TestAnswersHoldExactly(t *testing.T) {
	solver, seen := simplex.New(), map[lp.Status]int{}
	forEachProblem(t, 1000, func(_ *rand.Rand, p *lp.Problem) {
		s := resolve(t, solver, p, nil)
		switch seen[s.Status]++; s.Status {
		case lp.Infeasible:
			wantProvedInfeasible(t, p, s)
			wantRowOfInverse(t, p, s)
		case lp.Optimal:
			if _, err := lp.Recover(context.Background(), p, s); err != nil {
				t.Fatal(err)
			}
		}
	})
	if seen[lp.Optimal] < 20 || seen[lp.Infeasible] < 20 || seen[lp.Unbounded] < 20 {
		t.Errorf("the statuses are too uneven: %v", seen)
	}
}

func TestPrimalMatchesDual(t *testing.T) {
	solver, plain := simplex.New(), simplex.New(simplex.WithoutPresolve())
	forEachProblem(t, 2000, func(_ *rand.Rand, p *lp.Problem) {
		primal, dual := resolve(t, solver, p, nil), resolve(t, plain, lpgen.Dual(p), nil)
		switch {
		case primal.Status == lp.Optimal:
			wantOptimum(t, dual, primal.Objective)
		case dual.Status == lp.Optimal, primal.Status == lp.Unbounded && dual.Status != lp.Infeasible:
			t.Fatalf("the primal is %v and the dual %v", primal.Status, dual.Status)
		}
	})
}

// edit makes one of the changes of a branch-and-cut or a pricing loop.
func edit(rng *rand.Rand, p *lp.Problem) {
	column := &p.Columns[rng.IntN(len(p.Columns))]
	switch rng.IntN(6) {
	case 0:
		p.AddRow(-inf, float64(rng.IntN(4)), unitTerms(rng, len(p.Columns), 3)...)
	case 1:
		j := p.AddColumn(float64(rng.IntN(5)-2), 0, []float64{1, inf}[rng.IntN(2)])
		for _, t := range unitTerms(rng, len(p.Rows), 3) {
			p.Rows[t.Column].Terms = append(p.Rows[t.Column].Terms, lp.Term{Column: j, Value: 1})
		}
	case 2:
		column.Lower = float64(rng.IntN(2))
		column.Upper = column.Lower
	case 3:
		column.Lower, column.Upper = []float64{0, -inf}[rng.IntN(2)], []float64{1, inf}[rng.IntN(2)]
	case 4:
		column.Cost = float64(rng.IntN(5) - 2)
	case 5:
		if len(p.Rows) > 0 {
			p.Rows[rng.IntN(len(p.Rows))].Terms = unitTerms(rng, len(p.Columns), 3)
		}
	}
}

func TestWarmMatchesCold(t *testing.T) {
	solver := simplex.New()
	forEachProblem(t, 1000, func(rng *rand.Rand, p *lp.Problem) {
		s := resolve(t, solver, p, nil)
		for range 6 {
			for range 1 + rng.IntN(3) {
				edit(rng, p)
			}
			s = resolve(t, solver, p, s.Basis)
			wantSame(t, s, resolve(t, solver, p, nil))
		}
	})
}

func TestAnyBasisIsAccepted(t *testing.T) {
	solver := simplex.New()
	forEachProblem(t, 2000, func(rng *rand.Rand, p *lp.Problem) {
		garbage := func(n int) []lp.BasisStatus {
			statuses, share := make([]lp.BasisStatus, rng.IntN(2*n+2)), rng.Float64()*1.2
			for k := range statuses {
				if statuses[k] = lp.BasisStatus(rng.IntN(6)); rng.Float64() < share {
					statuses[k] = lp.Basic
				}
			}
			return statuses
		}
		from := &lp.Basis{Columns: garbage(len(p.Columns)), Rows: garbage(len(p.Rows))}
		before := &lp.Basis{Columns: slices.Clone(from.Columns), Rows: slices.Clone(from.Rows)}
		wantSame(t, resolve(t, solver, p, from), resolve(t, solver, p, nil))
		if !reflect.DeepEqual(from, before) {
			t.Fatal("the basis was changed")
		}
	})
}

// TestUnitsDoNotMatter rescales rows, columns and the objective by powers of two.
func TestUnitsDoNotMatter(t *testing.T) {
	solver := simplex.New()
	forEachProblem(t, 2000, func(rng *rand.Rand, p *lp.Problem) {
		unit := func(bits int) float64 { return math.Ldexp(1, rng.IntN(2*bits+1)-bits) }
		q, objective, shared := p.Clone(), unit(40), unit(20)
		q.Offset *= objective
		units := make([]float64, len(q.Columns))
		for j, c := range q.Columns {
			u := shared * unit(8)
			units[j], q.Columns[j] = u, lp.Column{Cost: c.Cost * u * objective, Lower: c.Lower / u, Upper: c.Upper / u}
		}
		for i := range q.Rows {
			row, u := &q.Rows[i], unit(8)
			row.Lower, row.Upper = row.Lower*u, row.Upper*u
			for k, term := range row.Terms {
				row.Terms[k].Value *= u * units[term.Column]
			}
		}
		got := resolve(t, solver, q, nil)
		got.Objective /= objective
		wantSame(t, got, resolve(t, solver, p, nil))
	})
}
