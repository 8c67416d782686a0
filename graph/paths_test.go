package graph_test

import (
	"math"
	"slices"
	"testing"

	"github.com/graphcert/graphcert/graph"
)

func bellmanFord(g *graph.Graph, source int) []float64 {
	d := slices.Repeat([]float64{math.Inf(1)}, g.NumVertices())
	d[source] = 0
	for range d {
		for i := range g.NumEdges() {
			e := g.Edge(i)
			if d[e.To] = min(d[e.To], d[e.From]+e.Weight); !g.IsDirected() {
				d[e.From] = min(d[e.From], d[e.To]+e.Weight)
			}
		}
	}
	return d
}

// length is +Inf for a path that is empty, repeats a vertex or lacks an edge.
func length(g *graph.Graph, path []int) (total float64) {
	if len(path) == 0 || len(slices.Compact(slices.Sorted(slices.Values(path)))) < len(path) {
		return math.Inf(1)
	}
	for i, next := range path[1:] {
		step := math.Inf(1)
		for v, w := range g.Neighbors(path[i]) {
			if v == next {
				step = min(step, w)
			}
		}
		total += step
	}
	return total
}

func TestShortestPathsMatchBellmanFord(t *testing.T) {
	for g, edges := range smallGraphs(t) {
		for source := range g.NumVertices() {
			tree := g.ShortestPaths(source)
			for v, want := range bellmanFord(g, source) {
				path := tree.Path(v)
				if tree.Distance(v) != want || length(g, path) != want || path != nil && (path[0] != source || path[len(path)-1] != v) {
					t.Fatalf("%v: from %d to %d: got %v along %v, want %v", edges, source, v, tree.Distance(v), path, want)
				}
			}
		}
	}
}

func TestDistancesAreNotNarrowed(t *testing.T) {
	for _, c := range []struct {
		weights []float64
		want    float64
	}{
		{slices.Repeat([]float64{1}, 499), 499},
		{[]float64{1<<31 - 1, 1<<31 - 1}, 4294967294},
		{[]float64{1 << 40, 1 << 40}, 1 << 41},
		{[]float64{0.1, 0.2}, 0.30000000000000004},
	} {
		var edges []graph.Edge
		for v, w := range c.weights {
			edges = append(edges, edge(v, v+1, w))
		}
		if got := mustNew(t, len(edges)+1, edges).ShortestPaths(0).Distance(len(edges)); got != c.want {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}
