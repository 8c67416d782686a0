package cluster_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/hublabel"
	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/simplex"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/cluster"
	"github.com/graphcert/graphcert/stability/gadget"
)

func onLine(k int, xs ...float64) problem {
	var coords [][]float64
	for _, x := range xs {
		coords = append(coords, []float64{x})
	}
	return problem{Instance: cluster.Instance{Metric: must(graph.NewPoints(coords))}, k: k, whole: true, symmetric: true}
}

func TestSmallCases(t *testing.T) {
	for _, c := range []struct {
		why         string
		p           problem
		radius, sum float64
		verdict     stability.Verdict // of k-center at the factor 2
	}{
		{"the first center is not the best", onLine(1, 0, 1, 2), 1, 2, stability.Stable},
		{"a ball of twice the radius is a cluster and a half", onLine(3, 1, 0, 5, 6, 20, 22), 2, 4, stability.Stable},
		{"one point", onLine(1, 7), 0, 0, stability.Stable},
		{"k = n", onLine(3, 0, 4, 4), 0, 0, stability.Stable},
		{"duplicates", onLine(2, 3, 3, 9, 9, 9), 0, 0, stability.Stable},
		{"k above the number of places", onLine(3, 3, 3, 9, 9, 9), 0, 0, stability.Unstable},
		{"a point halfway", onLine(2, 0, 1, 2), 1, 1, stability.Unstable},
	} {
		for _, c.p.median = range []bool{false, true} {
			o, want := newOracle(c.p), map[bool]float64{false: c.radius, true: c.sum}[c.p.median]
			for _, opt := range []stability.Option{nil, stability.WithGamma(2)} {
				r := c.p.solve(t, opt)
				if o.check(t, r); !r.Integral || r.Value != want || len(slices.Compact(slices.Sorted(slices.Values(r.Assignment)))) != c.p.k {
					t.Errorf("%s, %s: got %v with the clusters %v", c.why, r.Objective(), r, r.Assignment)
				}
				if !c.p.median && opt != nil && r.Verdict != c.verdict {
					t.Errorf("%s: got %v, want %v", c.why, r, c.verdict)
				}
			}
		}
	}
}

// standardProgram writes out the k-median program, with the pairs that cost gives a finite cost.
func standardProgram(t *testing.T, p problem, cost func(client int, distance float64) float64) *lp.Solution {
	var program lp.Problem
	var budget []lp.Term
	o := newOracle(p)
	for range o.sites {
		budget = append(budget, lp.Term{Column: program.AddColumn(0, 0, 1), Value: 1})
	}
	program.AddRow(0, float64(p.k), budget...)
	for i, u := range o.clients {
		var served []lp.Term
		for j, f := range o.sites {
			if c := cost(i, p.Distance(u, f)); !math.IsInf(c, 1) {
				x := lp.Term{Column: program.AddColumn(c, 0, 1), Value: 1}
				served = append(served, x)
				program.AddRow(math.Inf(-1), 0, x, lp.Term{Column: j, Value: -1})
			}
		}
		program.AddRow(1, 1, served...)
	}
	s, err := simplex.New().Solve(context.Background(), &program)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestBoundsAreThoseOfThePrograms(t *testing.T) {
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 7))
		p := gapProblem(rng, 14, seed%2 == 0)
		if seed%3 == 0 {
			p.Clients, p.Sites = rng.Perm(14)[:11], rng.Perm(14)[:10]
		}
		if p.median && p.Clients != nil {
			p.Weights = []float64{1, 2, 3, 0, 1, 1, 5, 1, 2, 1, 1}
		}
		r := p.solve(t)
		if p.median {
			want := standardProgram(t, p, func(u int, d float64) float64 {
				if p.Weights != nil {
					d *= p.Weights[u]
				}
				return d
			}).Objective
			if p.whole {
				want = math.Ceil(want - 1e-7)
			}
			if math.Abs(r.Bound-want) > 1e-7*want {
				t.Errorf("seed %d: got %v, want the bound %v", seed, r, want)
			}
			continue
		}
		for radius, want := range map[float64]lp.Status{r.Bound: lp.Optimal, math.Nextafter(r.Bound, -1): lp.Infeasible} {
			within := func(_ int, d float64) float64 {
				if d > radius {
					return math.Inf(1)
				}
				return 0
			}
			if s := standardProgram(t, p, within); s.Status != want {
				t.Errorf("seed %d: %v, but the polytope of radius %v is %v", seed, r, radius, s.Status)
			}
		}
	}
}

// On a metric the robust algorithm never gives up, even when it has no back end to speak of.
func TestRobustAlgorithmAlwaysConcludes(t *testing.T) {
	unproved := 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 8))
		coords := make([][]float64, 20+rng.IntN(50))
		for v := range coords {
			coords[v] = []float64{rng.Float64() + float64(v%3*int(seed%4)), rng.Float64(), rng.Float64()}
		}
		p := problem{Instance: cluster.Instance{Metric: must(graph.NewPoints(coords))}, k: 2 + rng.IntN(6)}
		r := p.solve(t, stability.WithSolver(noSolver{}))
		if !r.Optimal && r.Verdict != stability.Unstable || r.Gamma != 2 || r.Value > 2*r.Bound {
			t.Fatalf("seed %d: got %v", seed, r)
		}
		if !r.Optimal {
			unproved++
		}
	}
	if unproved < 10 {
		t.Errorf("only %d instances had a gap", unproved)
	}
}

type noSolver struct{}

func (noSolver) Solve(context.Context, *lp.Problem) (*lp.Solution, error) {
	return nil, lp.ErrNumerical
}

func TestManySeparatedPoints(t *testing.T) {
	const n, k = 100_000, 10
	points, _, err := gadget.ResilientClusters(n, k, 2, 1)
	if err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err := cluster.KCenter(context.Background(), points, k)
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; err != nil || !r.Integral || r.Verdict != stability.Stable || bytes > 100<<20 {
		t.Errorf("got %v, %v after allocating %d bytes", r, err, bytes)
	}
	// Nothing is known about this metric, so optimality must not need its geometry.
	m := &countingMetric{Metric: points}
	if r, err = cluster.KCenter(context.Background(), m, k); err != nil || !r.Integral || r.Verify(m, k) != nil || m.reads > 40*n*k {
		t.Errorf("got %v, %v after reading %d distances", r, err, m.reads)
	}
}

func TestLargeMedianInstances(t *testing.T) {
	m, _, err := gadget.ResilientClusters(5001, 4, 2, 1)
	if err != nil {
		t.Fatal(err)
	}
	limit := stability.WithMemoryLimit(4 << 20)
	r, err := cluster.KMedian(context.Background(), m, 4, limit)
	if err != nil || r.Verify(m, 4) != nil || r.Value > 0.7*5001 || !strings.Contains(r.Reason, "local search") {
		t.Errorf("got %v, %v", r, err)
	}
	if _, err := cluster.KMedian(context.Background(), m, 4, limit, stability.Exact()); !errors.Is(err, stability.ErrMemoryLimit) {
		t.Errorf("Exact gives %v", err)
	}
}

func TestNoTimeAtAll(t *testing.T) {
	points, _, err := gadget.ResilientClusters(4000, 1000, 2, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, median := range []bool{false, true} {
		m := &countingMetric{Metric: points}
		r, err := solver(median)(context.Background(), m, 1000, stability.WithTimeLimit(0), stability.WithGamma(2))
		if reads := m.reads; err != nil || r.Verify(m, 1000) != nil || reads > 1<<19 || !strings.Contains(r.Reason, "time limit") {
			t.Errorf("got %v, %v after reading %d distances", r, err, reads)
		}
	}
}

func TestRoadDistances(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 9))
	const n = 300
	var edges []graph.Edge
	for v := range n {
		edges = append(edges, graph.Edge{From: v, To: (v + 1) % n, Weight: float64(1 + rng.IntN(9))}, graph.Edge{From: v, To: rng.IntN(n), Weight: 30})
	}
	g, err := graph.New(n+1, edges, graph.Directed()) // the last vertex is isolated
	if err != nil {
		t.Fatal(err)
	}
	labels, err := hublabel.New(context.Background(), g)
	if err != nil {
		t.Fatal(err)
	}
	for _, median := range []bool{false, true} {
		p := problem{Instance: cluster.Instance{Metric: labels, Clients: rng.Perm(n)[:40], Sites: rng.Perm(n)[:10]}, k: 3, median: median, whole: true}
		r := p.solve(t, stability.Exact())
		r.Verdict = stability.Unknown // which is beyond the oracle at this size
		if newOracle(p).check(t, r); !r.Optimal {
			t.Errorf("got %v", r)
		}
	}
	if _, err := cluster.KCenter(context.Background(), labels, 3); !errors.Is(err, graph.ErrWeight) || !strings.Contains(err.Error(), "point 300") {
		t.Errorf("with a vertex that cannot be reached: %v", err)
	}
}

// A flatMetric has three points, with one distance on the diagonal and another off it.
type flatMetric struct{ diagonal, other float64 }

func (flatMetric) Len() int { return 3 }

func (m flatMetric) Distance(u, v int) float64 {
	if u == v {
		return m.diagonal
	}
	return m.other
}

func TestBadInput(t *testing.T) {
	good := flatMetric{0, 1}
	valid := problem{Instance: cluster.Instance{Metric: good}, k: 1, median: true}.solve(t)
	for _, c := range []struct {
		m       graph.Metric
		k       int
		err     error
		mention string
	}{
		{nil, 1, graph.ErrInvalid, "nil"},
		{(*graph.Matrix)(nil), 1, graph.ErrInvalid, "nil"},
		{(*cluster.Instance)(nil), 1, graph.ErrInvalid, "nil"},
		{cluster.Instance{Metric: cluster.Instance{Metric: good}}, 1, graph.ErrInvalid, "another Instance"},
		{must(graph.NewPoints(nil)), 1, graph.ErrInvalid, "no points"},
		{good, 0, graph.ErrInvalid, "k is 0"},
		{good, 4, graph.ErrInvalid, "k is 4"},
		{flatMetric{1, 0.5}, 1, graph.ErrInvalid, "diagonal"},
		{flatMetric{0, -1}, 1, graph.ErrWeight, "to point 0 is -1"},
		{flatMetric{0, math.NaN()}, 1, graph.ErrWeight, "NaN"},
		{flatMetric{0, math.MaxFloat64}, 1, graph.ErrWeight, "must be from 0"},
		{cluster.Instance{Metric: good, Sites: []int{1, 1}}, 1, graph.ErrInvalid, "site 1"},
		{cluster.Instance{Metric: good, Clients: []int{3}}, 1, graph.ErrInvalid, "client 3"},
		{cluster.Instance{Metric: good, Weights: []float64{1}}, 1, graph.ErrInvalid, "weights"},
	} {
		_, err1 := cluster.KCenter(context.Background(), c.m, c.k)
		_, err2 := cluster.KMedian(context.Background(), c.m, c.k)
		for _, err := range []error{err1, err2, valid.Verify(c.m, c.k)} {
			if !errors.Is(err, c.err) || !strings.Contains(err.Error(), c.mention) {
				t.Errorf("%v, k = %d: got %v, want %v with %q", c.m, c.k, err, c.err, c.mention)
			}
		}
	}
	if _, err := cluster.KMedian(context.Background(), cluster.Instance{Metric: good, Weights: []float64{1, -1, 1}}, 1); !errors.Is(err, graph.ErrWeight) {
		t.Errorf("a negative weight: %v", err)
	}
	if _, err := cluster.KCenter(context.Background(), good, 1, stability.Weak(1)); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("Weak: %v", err)
	}
	for _, r := range []*cluster.Result{nil, {}} {
		if err := r.Verify(good, 1); !errors.Is(err, stability.ErrCertificate) {
			t.Errorf("an empty result: %v", err)
		}
	}
	if err := json.Unmarshal([]byte(`{"format":"graphcert/margin","version":1}`), valid); err == nil {
		t.Error("a margin was read as a clustering")
	}
}

func FuzzVerify(f *testing.F) {
	p := onLine(2, 0, 1, 3, 7, 8, 12, 13)
	for _, p.median = range []bool{false, true} {
		for _, gamma := range []float64{1, 3} {
			data, _ := json.Marshal(p.solve(f, stability.WithGamma(gamma)))
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var r cluster.Result
		if json.Unmarshal(data, &r) == nil && r.Verify(p.Instance, p.k) == nil && len(r.Centers) == p.k {
			p.median = r.Objective() == "k-median"
			newOracle(p).check(t, &r)
		}
	})
}
