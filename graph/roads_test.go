package graph_test

import (
	"math"
	"slices"
	"testing"

	"github.com/graphcert/graphcert/graph"
)

func roadEdges(t *testing.T, n int, seed int64) (edges []graph.Edge) {
	t.Helper()
	g, err := graph.RandomRoads(n, seed)
	if err != nil || g.NumVertices() != n || g.IsDirected() {
		t.Fatalf("RandomRoads(%d) is not an undirected graph of that size: %v", n, err)
	}
	for i := range g.NumEdges() {
		edges = append(edges, g.Edge(i))
	}
	return edges
}

func TestRoadsAreConnectedAndSparse(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 5, 17, 100, 5003} {
		edges := roadEdges(t, n, 7)
		if len(edges) > 2*n || slices.ContainsFunc(edges, func(e graph.Edge) bool { return e.Weight < 1 || e.Weight != math.Trunc(e.Weight) }) {
			t.Errorf("n = %d: too many edges (%d), or a weight that is no positive integer", n, len(edges))
		}
		if n == 0 {
			continue
		}
		tree := mustNew(t, n, edges).ShortestPaths(0)
		for v := range n {
			if math.IsInf(tree.Distance(v), 1) {
				t.Fatalf("n = %d: no road to %d", n, v)
			}
		}
	}
}

func TestRoadsFollowTheSeed(t *testing.T) {
	if first := roadEdges(t, 200, 1); !slices.Equal(first, roadEdges(t, 200, 1)) || slices.Equal(first, roadEdges(t, 200, 2)) {
		t.Error("want the same roads for the same seed only")
	}
}

func TestRoadsRefuseBadSizes(t *testing.T) {
	_, err := graph.RandomRoads(-1, 0)
	wantError(t, err, graph.ErrInvalid, "-1")
	_, err = graph.RandomRoads(math.MaxInt, 0)
	wantError(t, err, graph.ErrTooLarge, "limit")
}
