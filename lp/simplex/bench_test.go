package simplex_test

import (
	"fmt"
	"testing"

	"github.com/graphcert/graphcert/internal/lpgen"
	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/simplex"
)

// benchmarkSolve times the solves alone, and returns the last solution.
func benchmarkSolve(b *testing.B, p *lp.Problem, from *lp.Basis) *lp.Solution {
	solver := simplex.New()
	var s *lp.Solution
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		s = resolve(b, solver, p, from)
	}
	b.StopTimer()
	b.ReportMetric(float64(s.Iterations), "iterations")
	return s
}

func BenchmarkMultiwayCut(b *testing.B) {
	for _, size := range []struct{ side, k int }{{6, 3}, {15, 4}, {30, 5}} {
		b.Run(fmt.Sprintf("side=%d", size.side), func(b *testing.B) {
			benchmarkSolve(b, lpgen.MultiwayCut(1, size.side, size.k), nil)
		})
	}
}

func BenchmarkHubLabeling(b *testing.B) {
	for _, n := range []int{30, 60} {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			benchmarkSolve(b, lpgen.HubLabeling(1, n), nil)
		})
	}
}

// withCuts returns p with more rows, each of which cuts off the solution by
// lowering one of the columns that it pays for by a tenth.
func withCuts(p *lp.Problem, s *lp.Solution, cuts int) *lp.Problem {
	q := p.Clone()
	for j := len(s.X) - 1; j >= 0 && cuts > 0; j-- {
		if s.X[j] > 0.1 && p.Columns[j].Cost > 0 {
			q.AddRow(-inf, 0.9*s.X[j], lp.Term{Column: j, Value: 1})
			cuts--
		}
	}
	return q
}

// BenchmarkResolve starts from an optimal basis: with no change, which shows the
// cost of setting up, and after three cuts. Compare BenchmarkMultiwayCut.
func BenchmarkResolve(b *testing.B) {
	for _, size := range []struct{ side, k int }{{6, 3}, {15, 4}, {30, 5}} {
		for _, cuts := range []int{0, 3} {
			b.Run(fmt.Sprintf("side=%d/cuts=%d", size.side, cuts), func(b *testing.B) {
				p := lpgen.MultiwayCut(1, size.side, size.k)
				s := resolve(b, simplex.New(), p, nil)
				benchmarkSolve(b, withCuts(p, s, cuts), s.Basis)
			})
		}
	}
}
