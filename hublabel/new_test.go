package hublabel

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/graph"
)

func pathEdges(weights ...float64) (edges []graph.Edge) {
	for i, w := range weights {
		edges = append(edges, edge(i, i+1, w))
	}
	return edges
}

func gridEdges(side int) (edges []graph.Edge) {
	for v := range side * side {
		if v%side > 0 {
			edges = append(edges, edge(v-1, v, 1))
		}
		if v >= side {
			edges = append(edges, edge(v-side, v, 1))
		}
	}
	return edges
}

func cliqueEdges(first, n int, weight float64) (edges []graph.Edge) {
	for u := first; u < first+n; u++ {
		for v := first; v < u; v++ {
			edges = append(edges, edge(u, v, weight))
		}
	}
	return edges
}

func TestAwkwardDistances(t *testing.T) {
	tenth, fifth := 0.1, 0.2
	ones := func(n int) []graph.Edge { return pathEdges(slices.Repeat([]float64{1}, n)...) }
	for _, c := range []struct {
		why   string
		last  int
		edges []graph.Edge
		want  float64
	}{
		{"more hops than a byte holds", 499, ones(499), 499},
		{"the most hops that a byte holds twice", 127, ones(127), 127},
		{"twice that", 254, ones(254), 254},
		{"the byte that means no path", 255, ones(255), 255},
		{"a sum past int32", 2, pathEdges(1<<31-1, 1<<31-1), 4294967294},
		{"the uint32 that means no path", 2, pathEdges(1<<31, 1<<31-1), 4294967295},
		{"the longest narrow distances", 2, pathEdges(1<<30-1, 1<<30-1), 1<<31 - 2},
		{"the uint32 that means no hub", 2, pathEdges(1<<30, 1<<30-1), 1<<31 - 1},
		{"past uint32", 2, pathEdges(1<<40, 1<<40), 1 << 41},
		{"real weights", 2, pathEdges(tenth, fifth), tenth + fifth},
		{"tiny weights", 2, pathEdges(5e-324, 5e-324), 1e-323},
		{"one very heavy edge", 4, pathEdges(1, 1, 1e300, 1), 1e300},
		{"a cycle of zeros on the way", 5, append(pathEdges(1, 0, 0, 0, 1), edge(4, 1, 0), edge(3, 1, 0)), 2},
		{"loops and parallel edges", 1, []graph.Edge{edge(0, 0, 0), edge(0, 1, 5), edge(0, 1, 3), edge(0, 1, 4)}, 3},
		{"an isolated vertex", 2, pathEdges(1), math.Inf(1)},
		{"one vertex", 0, nil, 0},
	} {
		t.Run(c.why, func(t *testing.T) {
			// A clique on the side calls for the flat layout.
			for _, clique := range []int{0, 70} {
				for _, directed := range []graph.Option{nil, graph.Directed()} {
					g := mustGraph(t, c.last+1+clique, append(cliqueEdges(c.last+1, clique, 1), c.edges...), directed)
					l := mustBuild(t, g)
					if got := l.Distance(0, c.last); got != c.want {
						t.Errorf("got %v, want %v", got, c.want)
					}
					checkPath(t, g, l, 0, c.last, c.want, true)
					if err := l.Verify(g); err != nil {
						t.Error(err)
					}
				}
			}
		})
	}
}

// Each shape defeats some simple way to order vertices.
func TestAwkwardShapes(t *testing.T) {
	const n = 10000
	shape := func(other func(v int) []int, weight float64) (edges []graph.Edge) {
		for v := 1; v < n; v++ {
			for _, u := range other(v) {
				edges = append(edges, edge(max(0, u), v, weight))
			}
		}
		return edges
	}
	depot := shape(func(int) []int { return []int{0} }, 1000)
	for _, c := range []struct {
		name     string
		n        int
		edges    []graph.Edge
		meanHubs float64
	}{
		{"path", n, shape(func(v int) []int { return []int{v - 1} }, 1), 18},
		{"path of zeros", n, shape(func(v int) []int { return []int{v - 1} }, 0), 2},
		{"star", n, depot, 2},
		{"binary tree", n, shape(func(v int) []int { return []int{(v - 1) / 2} }, 2), 18},
		{"strip", n, shape(func(v int) []int { return []int{v - 1, v - 2} }, 1), 30},
		{"no edges", n, nil, 1},
		{"grid", n, gridEdges(100), 200},
		{"grid with a depot", n, append(gridEdges(100), depot...), 200},
		{"clique", 300, cliqueEdges(0, 300, 1), 151},
		{"weighted clique", 300, cliqueEdges(0, 300, 7), 151},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			g := mustGraph(t, c.n, c.edges)
			l := mustBuild(t, g)
			checkSample(t, g, l, 2)
			if mean := l.Cost(1) / float64(c.n); mean > c.meanHubs {
				t.Errorf("%.1f hubs a vertex, want at most %v", mean, c.meanHubs)
			}
			if err := l.Verify(g); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestOrderTooDeepForTheTreeLayout(t *testing.T) {
	const n = 5000
	g, order := mustGraph(t, n, pathEdges(make([]float64, n-1)...)), make([]int, n)
	for v := range order {
		order[v] = v
	}
	l := mustBuild(t, g, WithOrder(order))
	if checkSample(t, g, l, 1); l.Cost(1) != 2*n-1 {
		t.Errorf("cost %v, want %v", l.Cost(1), 2*n-1)
	}
}

func bytesOf(tb testing.TB, l *Labeling) []byte {
	tb.Helper()
	var b bytes.Buffer
	if n, err := l.WriteTo(&b); err != nil || n != int64(b.Len()) {
		tb.Fatalf("WriteTo = %d, %v after %d bytes", n, err, b.Len())
	}
	return b.Bytes()
}

func TestSymmetricDirectedGraphIsStoredOnce(t *testing.T) {
	one := gridEdges(12)
	both := slices.Clone(one)
	for _, e := range one {
		both = append(both, edge(e.To, e.From, e.Weight), edge(e.To, e.From, e.Weight+1))
	}
	undirected, directed := mustBuild(t, mustGraph(t, 144, one)), mustBuild(t, mustGraph(t, 144, both, graph.Directed()))
	if a, b := len(bytesOf(t, undirected)), len(bytesOf(t, directed)); a != b {
		t.Errorf("%d bytes undirected, %d directed", a, b)
	}
	if !directed.IsDirected() || undirected.IsDirected() || directed.Cost(1) != 2*undirected.Cost(1) {
		t.Errorf("costs %v and %v", undirected.Cost(1), directed.Cost(1))
	}
}

// largeSamples are big enough to split every phase among workers.
func largeSamples(tb testing.TB) []sample {
	roads, _ := graph.RandomRoads(40000, 1)
	social := randomGraph(tb, rand.New(rand.NewPCG(1, 1)), 2500, 6000, false, false, weightKinds[0].draw)
	tenths := randomGraph(tb, rand.New(rand.NewPCG(1, 1)), 1200, 4000, false, true, weightKinds[5].draw)
	return []sample{{name: "roads", graph: roads}, {name: "hops", graph: social}, {name: "weighted", graph: tenths}}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	for _, s := range largeSamples(t) {
		l := mustBuild(t, s.graph, WithWorkers(1), WithSeed(3))
		if !bytes.Equal(bytesOf(t, l), bytesOf(t, mustBuild(t, s.graph, WithWorkers(5), WithSeed(3)))) {
			t.Errorf("%s: the files differ", s.name)
		}
		if err := l.Verify(s.graph); err != nil {
			t.Errorf("%s: %v", s.name, err)
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	for _, s := range largeSamples(t) {
		var fractions []float64
		mustBuild(t, s.graph, WithProgress(func(p Progress) { fractions = append(fractions, p.Fraction) }))
		if len(fractions) < 10 || !slices.IsSorted(fractions) || fractions[0] != 0 || fractions[len(fractions)-1] != 1 {
			t.Errorf("%s: progress was %v", s.name, fractions)
		}
		for _, at := range []float64{0, 0.2, 0.5, 0.8} {
			ctx, cancel := context.WithCancel(context.Background())
			late := 0
			l, err := New(ctx, s.graph, WithWorkers(2), WithProgress(func(p Progress) {
				if p.Fraction >= at {
					cancel()
					late++
				}
			}))
			cancel()
			if l != nil || err != context.Canceled || late > 5 {
				t.Errorf("%s cancelled at %v: %v after %d more reports", s.name, at, err, late)
			}
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	for _, s := range largeSamples(t) {
		want := bytesOf(t, mustBuild(t, s.graph))
		for limit := int64(1 << 10); ; limit *= 2 {
			l, err := New(context.Background(), s.graph, WithMemoryLimit(limit), WithWorkers(2))
			if err == nil {
				if limit < int64(len(want)) || limit > 32*int64(len(want)) || !bytes.Equal(bytesOf(t, l), want) {
					t.Errorf("%s: %d bytes of labels first built under a limit of %d, or they differ", s.name, len(want), limit)
				}
				break
			}
			if !errors.Is(err, ErrMemoryLimit) || !strings.Contains(err.Error(), "WithMemoryLimit") {
				t.Fatalf("%s: %v", s.name, err)
			}
		}
	}
}

func TestBadArguments(t *testing.T) {
	g := mustGraph(t, 3, pathEdges(1, 1))
	for want, opt := range map[string]Option{
		"has 2 vertices":      WithOrder([]int{0, 1}),
		"has 0 vertices":      WithOrder([]int{}),
		"order twice":         WithOrder([]int{0, 1, 1}),
		"is 3, which is not":  WithOrder([]int{0, 1, 3}),
		"is -1, which is not": WithOrder([]int{0, 1, -1}),
		"WithWorkers":         WithWorkers(-1),
		"WithMemoryLimit":     WithMemoryLimit(-1),
	} {
		if _, err := New(context.Background(), g, opt); !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := New(context.Background(), nil); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("a nil graph gave %v", err)
	}
}
