package graph

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// RandomRoads returns a connected undirected graph on n vertices that looks
// like a road network: a planar grid of junctions with many streets missing,
// dead ends, and faster main roads and motorways at regular intervals. Weights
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

	// Each street is a side of the grid; line is the row or column it lies on.
	type street struct{ from, to, line int }
	var streets []street
	for v := range n {
		if v%side+1 < side && v+1 < n {
			streets = append(streets, street{v, v + 1, v / side})
		}
		if v+side < n {
			streets = append(streets, street{v, v + side, v % side})
		}
	}
	rng.Shuffle(len(streets), func(i, j int) { streets[i], streets[j] = streets[j], streets[i] })

	// A side street is built if it connects something new, and now and then anyway.
	leader := make([]int, n)
	for v := range leader {
		leader[v] = v
	}
	find := func(v int) int {
		for leader[v] != v {
			leader[v] = leader[leader[v]]
			v = leader[v]
		}
		return v
	}
	var edges []Edge
	for _, s := range streets {
		speed := 1
		switch {
		case s.line%64 == 32:
			speed = 4
		case s.line%16 == 8:
			speed = 2
		}
		a, b := find(s.from), find(s.to)
		if a != b || speed > 1 || rng.IntN(4) == 0 {
			leader[a] = b
			edges = append(edges, Edge{s.from, s.to, float64((60 + rng.IntN(120)) / speed)})
		}
	}
	return New(n, edges)
}
