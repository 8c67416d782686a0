package graph_test

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/graph"
)

func edge(from, to int, weight float64) graph.Edge {
	return graph.Edge{From: from, To: to, Weight: weight}
}

func mustNew(t *testing.T, n int, edges []graph.Edge, opts ...graph.Option) *graph.Graph {
	t.Helper()
	g, err := graph.New(n, edges, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// smallGraphs yields graphs of 0 to 7 vertices with loops, parallel edges, zero
// weights and isolated vertices, each with the edges it was made from.
func smallGraphs(t *testing.T) iter.Seq2[*graph.Graph, []graph.Edge] {
	return func(yield func(*graph.Graph, []graph.Edge) bool) {
		rng := rand.New(rand.NewPCG(1, 2))
		for i := range 800 {
			n := i % 8
			edges := make([]graph.Edge, rng.IntN(3*n+1))
			for j := range edges {
				edges[j] = edge(rng.IntN(n), rng.IntN(n), float64(rng.IntN(5)))
			}
			var direction graph.Option
			if rng.IntN(2) == 0 {
				direction = graph.Directed()
			}
			if !yield(mustNew(t, n, edges, direction), edges) {
				return
			}
		}
	}
}

func TestNeighborsFollowEdges(t *testing.T) {
	collect := func(v int, neighbors iter.Seq2[int, float64]) (list []graph.Edge) {
		for u, w := range neighbors {
			list = append(list, edge(v, u, w))
		}
		return list
	}
	for g, edges := range smallGraphs(t) {
		out, in := make([][]graph.Edge, g.NumVertices()), make([][]graph.Edge, g.NumVertices())
		if !g.IsDirected() {
			in = out
		}
		for i, e := range edges {
			if g.Edge(i) != e || g.NumEdges() != len(edges) {
				t.Fatalf("edge %d of %d is %v, want %v of %d", i, g.NumEdges(), g.Edge(i), e, len(edges))
			}
			out[e.From] = append(out[e.From], e)
			if g.IsDirected() || e.From != e.To {
				in[e.To] = append(in[e.To], edge(e.To, e.From, e.Weight))
			}
		}
		for v := range out {
			if !slices.Equal(collect(v, g.Neighbors(v)), out[v]) || !slices.Equal(collect(v, g.InNeighbors(v)), in[v]) || g.Degree(v) != len(out[v]) {
				t.Fatalf("wrong neighbours of %d in %v, directed %v", v, edges, g.IsDirected())
			}
		}
	}
}

func wantError(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want %v that says %q", err, kind, text)
	}
}

func TestNewRefuses(t *testing.T) {
	for _, c := range []struct {
		n     int
		edges []graph.Edge
		opt   graph.Option
		kind  error
		text  string
	}{
		{-1, nil, nil, graph.ErrInvalid, "-1 vertices"},
		{graph.MaxVertices + 1, nil, nil, graph.ErrTooLarge, "limit"},
		{2, []graph.Edge{edge(0, 2, 1)}, nil, graph.ErrInvalid, "edge 0"},
		{2, []graph.Edge{edge(-1, 0, 1)}, nil, graph.ErrInvalid, "edge 0"},
		{2, []graph.Edge{edge(0, 1, 1), edge(0, 1, -1)}, graph.WithNames([]string{"a", "b"}), graph.ErrWeight, "edge 1 (a-b)"},
		{2, []graph.Edge{edge(0, 1, math.NaN())}, nil, graph.ErrWeight, "edge 0"},
		{2, []graph.Edge{edge(0, 1, math.Inf(1))}, nil, graph.ErrWeight, "edge 0"},
		{2, []graph.Edge{edge(0, 1, 1e307), edge(0, 1, 1e307)}, nil, graph.ErrWeight, "overflow"},
		{2, nil, graph.WithVertexWeights([]float64{1}), graph.ErrInvalid, "1 vertex weights"},
		{2, nil, graph.WithVertexWeights([]float64{1, -2}), graph.ErrWeight, "vertex 1"},
		{2, nil, graph.WithVertexWeights([]float64{1e307, 1e307}), graph.ErrWeight, "overflow"},
		{2, nil, graph.WithNames([]string{"a"}), graph.ErrInvalid, "1 names"},
		{2, nil, graph.WithNames([]string{"a", "a"}), graph.ErrInvalid, `"a"`},
	} {
		_, err := graph.New(c.n, c.edges, c.opt)
		wantError(t, err, c.kind, c.text)
	}
}

func TestNewCopiesItsArguments(t *testing.T) {
	edges, names, weights := []graph.Edge{edge(0, 1, math.Copysign(0, -1))}, []string{"a", "b"}, []float64{0.1, 3e20}
	g := mustNew(t, 2, edges, graph.WithNames(names), graph.WithVertexWeights(weights))
	clear(edges)
	clear(names)
	clear(weights)
	if got, want := fmt.Sprintln(g.Edge(0), g.Name(1), g.VertexWeight(0), g.VertexWeight(1)), "{0 1 0} b 0.1 3e+20\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestVertexOutOfRangePanics(t *testing.T) {
	g := mustNew(t, 2, []graph.Edge{edge(0, 1, 1)})
	for name, query := range map[string]func(v int){
		"Neighbors":     func(v int) { g.Neighbors(v) },
		"Degree":        func(v int) { g.Degree(v) },
		"VertexWeight":  func(v int) { g.VertexWeight(v) },
		"Name":          func(v int) { g.Name(v) },
		"ShortestPaths": func(v int) { g.ShortestPaths(v) },
	} {
		for _, v := range []int{-1, 2} {
			t.Run(fmt.Sprint(name, v), func(t *testing.T) {
				defer func() {
					if recover() == nil {
						t.Error("no panic")
					}
				}()
				query(v)
			})
		}
	}
}
