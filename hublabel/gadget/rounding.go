package gadget

import (
	"math/bits"

	"github.com/graphcert/graphcert/graph"
)

// RoundingGap returns a tree, for t from 1 to 7, and a point of its relaxation that no
// natural rounding can use. x[u][w] is the value of w as a hub of u. The point costs
// O(n), and any labeling that takes only hubs with a positive value costs Omega(n*t).
// It is feasible, but not the relaxation's optimum.
//
// The tree is the path 0..3t-1 with a star at each end. A star has a leaf for each set
// of 2t vertices of the path, and that leaf gives each of them the value 1/t.
func RoundingGap(t int) (g *graph.Graph, x []map[int]float64, err error) {
	if err := checkLevels("t", t, 1, 7); err != nil {
		return nil, nil, err
	}
	k := 3 * t
	a, b := k, k+1
	edges := []graph.Edge{{From: a, To: 0, Weight: 1}, {From: b, To: k - 1, Weight: 1}}
	for v := range k {
		if v > 0 {
			edges = append(edges, graph.Edge{From: v - 1, To: v, Weight: 1})
		}
		// Within the path, the hubs are those of a binary search.
		hubs := map[int]float64{a: 1, b: 1}
		for lo, hi := 0, k; hubs[v] == 0; {
			middle := (lo + hi) / 2
			if hubs[middle] = 1; v < middle {
				hi = middle
			} else {
				lo = middle + 1
			}
		}
		x = append(x, hubs)
	}
	x = append(x, map[int]float64{a: 1, b: 1}, map[int]float64{a: 1, b: 1})
	for _, centre := range []int{a, b} {
		for set := range uint(1) << k {
			if bits.OnesCount(set) != 2*t {
				continue
			}
			hubs := map[int]float64{len(x): 1, centre: 1}
			for ; set != 0; set &= set - 1 {
				hubs[bits.TrailingZeros(set)] = 1 / float64(t)
			}
			edges, x = append(edges, graph.Edge{From: centre, To: len(x), Weight: 1}), append(x, hubs)
		}
	}
	g, err = graph.New(len(x), edges)
	return g, x, err
}
