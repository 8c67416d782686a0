package simplex_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/internal/benchdata"
	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/mps"
	"github.com/graphcert/graphcert/lp/simplex"
)

// slow lists the problems that only the benchmarks check.
var slow = []string{"dfl001", "pilot87", "pilot", "d2q06c", "maros-r7", "fit2p", "greenbeb", "gosh"}

type netlibFile struct{ name, path string }

func netlibFiles(tb testing.TB, folder string) []netlibFile {
	paths, err := filepath.Glob(filepath.Join(benchdata.Path(tb, folder), "*.mps*"))
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no problems in %s: %v", folder, err)
	}
	var files []netlibFile
	for _, path := range paths {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		files = append(files, netlibFile{name, path})
	}
	return files
}

func (f netlibFile) read(tb testing.TB) *lp.Problem {
	p, err := mps.ReadFile(f.path)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// netlibOptima returns the published optima, which leave out the offset.
func netlibOptima(tb testing.TB) map[string]float64 {
	data, err := os.ReadFile(benchdata.Path(tb, "netlib/optima.tsv"))
	if err != nil {
		tb.Fatal(err)
	}
	optima := map[string]float64{}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		fields := strings.Fields(line)
		if optima[fields[0]], err = strconv.ParseFloat(fields[1], 64); err != nil {
			tb.Fatal(err)
		}
	}
	optima["standgub"] = optima["standata"] // the same problem with marker rows
	return optima
}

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

func TestNetlib(t *testing.T) {
	optima := netlibOptima(t)
	for _, f := range netlibFiles(t, "netlib") {
		if slices.Contains(slow, f.name) {
			continue
		}
		t.Run(f.name, func(t *testing.T) {
			p := f.read(t)
			wantOptimum(t, resolve(t, simplex.New(), p, nil), optima[f.name]+p.Offset)
			wantOptimum(t, resolve(t, simplex.New(simplex.WithoutPresolve()), p, nil), optima[f.name]+p.Offset)
		})
	}
}

func TestNetlibInfeasible(t *testing.T) {
	for _, f := range netlibFiles(t, "netlib/infeas") {
		if slices.Contains(slow, f.name) {
			continue
		}
		t.Run(f.name, func(t *testing.T) {
			p := f.read(t)
			wantProvedInfeasible(t, p, resolve(t, simplex.New(), p, nil))
		})
	}
}

func BenchmarkNetlib(b *testing.B) {
	optima := netlibOptima(b)
	for _, f := range netlibFiles(b, "netlib") {
		b.Run(f.name, func(b *testing.B) {
			p := f.read(b)
			wantOptimum(b, benchmarkSolve(b, p, nil), optima[f.name]+p.Offset)
		})
	}
}

func BenchmarkNetlibInfeasible(b *testing.B) {
	for _, f := range netlibFiles(b, "netlib/infeas") {
		b.Run(f.name, func(b *testing.B) {
			p := f.read(b)
			wantProvedInfeasible(b, p, benchmarkSolve(b, p, nil))
		})
	}
}
