// Package treetest has trees to test with, and a brute-force oracle for search
// strategies on them. A tree is a parent array with -1 at its root.
package treetest

import (
	"math"
	"math/bits"
	"math/rand"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/graphcert/graphcert/graph"
)

// Graph returns the tree with unit lengths.
func Graph(tb testing.TB, parent []int) *graph.Graph {
	tb.Helper()
	var edges []graph.Edge
	for v, p := range parent {
		if p >= 0 {
			edges = append(edges, graph.Edge{From: p, To: v, Weight: 1})
		}
	}
	g, err := graph.New(len(parent), edges)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// Small returns the 201 trees of 1 to 10 vertices, one of each shape, by size.
var Small = sync.OnceValue(func() [][]int {
	all, seen := [][]int{{-1}}, map[string]bool{}
	for i := 0; len(all[i]) < 10; i++ {
		for p := range all[i] {
			tree := append(slices.Clone(all[i]), p)
			name := shape(tree, 0, -1)
			for root := range tree {
				name = min(name, shape(tree, root, -1))
			}
			if !seen[name] {
				all, seen[name] = append(all, tree), true
			}
		}
	}
	return all
})

func shape(parent []int, v, from int) string {
	var parts []string
	for u, p := range parent {
		if u != from && (p == v || parent[v] == u) {
			parts = append(parts, shape(parent, u, v))
		}
	}
	slices.Sort(parts)
	return "(" + strings.Join(parts, "") + ")"
}

// Shapes names the families that [Make] knows.
var Shapes = []string{"path", "star", "binary", "ternary", "caterpillar", "comb", "spider", "broom", "recursive", "deep", "uniform"}

// Make returns a tree of n > 0 vertices, the same on every call.
func Make(shape string, n int) []int {
	rng, side := rand.New(rand.NewSource(int64(n))), int(math.Sqrt(float64(n)))
	if shape == "uniform" { // by a random walk on the complete graph
		parent := []int{-1}
		for at := 0; len(parent) < n; {
			next := rng.Intn(n)
			if next >= len(parent) {
				next, parent = len(parent), append(parent, at)
			}
			at = next
		}
		return parent
	}
	above := map[string]func(v int) int{
		"path":        func(v int) int { return v - 1 },
		"star":        func(int) int { return 0 },
		"binary":      func(v int) int { return (v - 1) / 2 },
		"ternary":     func(v int) int { return (v - 1) / 3 },
		"caterpillar": func(v int) int { return (v - 1) &^ 1 },
		"comb":        func(v int) int { return max(v-side, min(v-1, side-1)*(1-min(1, v/side))) },
		"spider":      func(v int) int { return max(0, v-7) },
		"broom":       func(v int) int { return min(v-1, n/2) },
		"recursive":   rng.Intn,
		"deep":        func(v int) int { return v - 1 - rng.Intn(min(v, 5)) },
	}[shape]
	parent := []int{-1}
	for v := 1; v < n; v++ {
		parent = append(parent, above(v))
	}
	return parent
}

// Optimum tries every first query in every piece, and returns the least sum of
// weight*depth^p, or for an infinite p the least greatest depth of a vertex of
// positive weight. Only the vertices in the set take part, and their depths start
// after offset. Parents must precede their children. A nil weight means 1 each.
func Optimum(parent []int, weight []float64, p float64, set uint64, offset int) float64 {
	memo := map[[2]uint64]float64{}
	var best func(piece uint64, depth int) float64
	best = func(piece uint64, depth int) float64 {
		key := [2]uint64{piece, uint64(depth)}
		least, ok := memo[key]
		if ok {
			return least
		}
		least = math.Inf(1)
		for rest := piece; rest != 0; rest &= rest - 1 {
			r, w := bits.TrailingZeros64(rest), 1.0
			if weight != nil {
				w = weight[r]
			}
			cost := w * math.Pow(float64(depth), p)
			if math.IsInf(p, 1) {
				cost = float64(depth) * min(1, math.Ceil(w))
			}
			for left := piece &^ (1 << r); left != 0; {
				part := left & -left
				for v, above := range parent {
					if left>>v&1 == 1 && above >= 0 && part>>above&1 == 1 {
						part |= 1 << v
					}
				}
				if left &^= part; math.IsInf(p, 1) {
					cost = max(cost, best(part, depth+1))
				} else {
					cost += best(part, depth+1)
				}
			}
			least = min(least, cost)
		}
		memo[key] = least
		return least
	}
	return best(set, offset+1)
}
