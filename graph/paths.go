package graph

import (
	"math"
	"slices"

	"github.com/graphcert/graphcert/internal/heap"
)

// A PathTree holds a shortest path from one source to every vertex it reaches.
type PathTree struct {
	distance []float64
	parent   []int32 // -1 at the source and where it does not reach
}

// ShortestPaths runs Dijkstra's algorithm from source, in O((n+m) log n) time.
// For many sources on one graph, package hublabel is far faster.
func (g *Graph) ShortestPaths(source int) *PathTree {
	t := &PathTree{make([]float64, g.n), make([]int32, g.n)}
	for v := range g.n {
		t.distance[v], t.parent[v] = math.Inf(1), -1
	}
	t.distance[source] = 0
	var queue heap.Min
	queue.Push(0, int32(source))
	for queue.Len() > 0 {
		d, u := queue.Pop()
		if d > t.distance[u] {
			continue
		}
		for v, w := range g.Neighbors(int(u)) {
			if d+w < t.distance[v] {
				t.distance[v], t.parent[v] = d+w, u
				queue.Push(d+w, int32(v))
			}
		}
	}
	return t
}

// Distance returns the length of a shortest path from the source to v, or +Inf
// if there is none.
func (t *PathTree) Distance(v int) float64 { return t.distance[v] }

// Path returns the vertices of a shortest path from the source to v, both
// included, or nil if there is none.
func (t *PathTree) Path(v int) []int {
	if math.IsInf(t.distance[v], 1) {
		return nil
	}
	var path []int
	for ; v >= 0; v = int(t.parent[v]) {
		path = append(path, v)
	}
	slices.Reverse(path)
	return path
}
