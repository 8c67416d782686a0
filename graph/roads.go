package graph

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/graphcert/graphcert/internal/disjoint"
)

// RandomRoads returns a connected undirected graph on n vertices that looks
// like a road network: a planar grid of junctions with many streets missing, dead
// ends, faster main roads, and rivers that only the larger roads cross. Weights
// are whole travel times. The same n and seed give the same graph.
func RandomRoads(n int, seed int64) (*Graph, error) {
	if n < 0 {
		return New(n, nil)
	}
	if n > MaxEdges/2 {
		return nil, fmt.Errorf("graph: %w: %d junctions, and the limit is %d", ErrTooLarge, n, MaxEdges/2)
	}
	rng := rand.New(rand.NewPCG(uint64(seed), 0))
	side := int(math.Ceil(math.Sqrt(float64(n))))

	// Each street is a side of the grid. The more often 2 divides the number of
	// the row or column that it lies on, the larger the road; and likewise for the
	// one that it leads to, the wider the river before it.
	type street struct{ from, to, road int }
	var streets, ferries []street
	add := func(from, to, along, across int) {
		s := street{from, to, bits.TrailingZeros(uint(along + 1))}
		if river := bits.TrailingZeros(uint(across)); river < 3 || 3*s.road >= 2*river {
			streets = append(streets, s)
		} else {
			ferries = append(ferries, s)
		}
	}
	for v := range n {
		if v%side+1 < side && v+1 < n {
			add(v, v+1, v/side, v%side+1)
		}
		if v+side < n {
			add(v, v+side, v%side, v/side+1)
		}
	}
	rng.Shuffle(len(streets), func(i, j int) { streets[i], streets[j] = streets[j], streets[i] })

	// A side street is built if it connects something new, and now and then anyway;
	// a ferry only if nothing else does.
	joined := disjoint.New(n)
	var edges []Edge
	for i, s := range append(streets, ferries...) {
		speed := 1 + s.road/3
		if joined.Union(s.from, s.to) || i < len(streets) && (speed > 1 || rng.IntN(4) == 0) {
			edges = append(edges, Edge{s.from, s.to, float64((60 + rng.IntN(120)) / speed)})
		}
	}
	return New(n, edges)
}
