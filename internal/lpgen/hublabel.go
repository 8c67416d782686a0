package lpgen

import (
	"fmt"
	"math"

	"github.com/graphcert/graphcert/lp"
)

// HubLabeling returns the relaxation LP_1 of smallest hub labels on a random
// connected graph with n vertices and about 1.5n unit edges. It has about 5,000
// rows for n = 30 and 26,000 for n = 60.
//
// Column u*n+w says that w is a hub of u. Each pair u, v, with u = v included,
// spreads one unit over the vertices w on its shortest paths, and the share of
// w is at most both x[u,w] and x[v,w].
func HubLabeling(seed uint64, n int) *lp.Problem {
	dist := randomDistances(seed, n)
	p := &lp.Problem{Name: fmt.Sprintf("hub%d", n)}
	inf := math.Inf(1)
	for range n * n {
		p.AddColumn(1, 0, inf)
	}
	for u := range n {
		p.AddRow(1, inf, plus(u*n+u))
		for v := range u {
			var shares []lp.Term
			for w := range n {
				if dist[u][w]+dist[w][v] == dist[u][v] {
					y := p.AddColumn(0, 0, inf)
					p.AddRow(0, inf, plus(u*n+w), minus(y))
					p.AddRow(0, inf, plus(v*n+w), minus(y))
					shares = append(shares, plus(y))
				}
			}
			p.AddRow(1, inf, shares...)
		}
	}
	return p
}

// randomDistances returns the distances in a long random tree with n/2 more edges.
func randomDistances(seed uint64, n int) [][]int {
	rng := newRand(seed)
	dist := make([][]int, n)
	for u := range dist {
		dist[u] = make([]int, n)
		for v := range n {
			dist[u][v] = n
		}
	}
	join := func(u, v int) { dist[u][v], dist[v][u] = 1, 1 }
	for v := 1; v < n; v++ {
		join(v, v-1-rng.IntN(min(v, 3)))
	}
	for range n / 2 {
		join(rng.IntN(n), rng.IntN(n))
	}
	for v := range n {
		dist[v][v] = 0
	}
	for w := range n {
		for u := range n {
			for v := range n {
				dist[u][v] = min(dist[u][v], dist[u][w]+dist[w][v])
			}
		}
	}
	return dist
}
