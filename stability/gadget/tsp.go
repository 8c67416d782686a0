package gadget

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphcert/graphcert/graph"
)

// StableTour returns a random gamma-stable instance of the travelling salesman
// problem on n cities, and its optimal tour in the form that package tsp gives.
// Distances are whole numbers, and obey the triangle inequality.
//
// Gamma is from 1 to 1.99: with four cities or more, no such instance is 2-stable.
// The tour's edges are drawn from 1000 upward and the others from 2000 downward, so
// that each of those is more than gamma times as long as each of these. The metric
// computes its distances on demand, in memory proportional to n.
func StableTour(n int, gamma float64, seed int64) (m graph.Metric, tour []int, err error) {
	const most = 1 << 24
	switch {
	case n < 3:
		return nil, nil, fmt.Errorf("gadget: %w: a stable tour needs at least 3 cities, not %d", graph.ErrInvalid, n)
	case n > most:
		return nil, nil, fmt.Errorf("gadget: %w: %d cities, and the limit is %d", graph.ErrTooLarge, n, most)
	case !(gamma >= 1 && gamma <= 1.99):
		return nil, nil, fmt.Errorf("gadget: %w: gamma is %v, and must be from 1 to 1.99", graph.ErrInvalid, gamma)
	}
	rng := rand.New(rand.NewPCG(uint64(seed), 0))
	tour = rng.Perm(n)
	tour[slices.Index(tour, 0)], tour[0] = tour[0], 0
	if tour[1] > tour[n-1] {
		slices.Reverse(tour[1:])
	}
	// The two ranges would meet, in the ratio gamma, at a width of this.
	width := (2 - gamma) * shortTourEdge / (1 + gamma)
	planted := &plantedTour{place: make([]int, n), choices: uint64(math.Floor(width)), salt: rng.Uint64()}
	for i, v := range tour {
		planted.place[v] = i
	}
	return planted, tour, nil
}

const shortTourEdge = 1000

type plantedTour struct {
	place   []int  // of each city in the tour
	choices uint64 // the number of lengths in each range
	salt    uint64
}

func (p *plantedTour) Len() int { return len(p.place) }

func (p *plantedTour) Distance(u, v int) float64 {
	low, high := min(p.place[u], p.place[v]), max(p.place[u], p.place[v])
	var draw rand.PCG
	draw.Seed(p.salt, uint64(high)<<32|uint64(low))
	switch offset := float64(draw.Uint64() % p.choices); high - low {
	case 0:
		return 0
	case 1, len(p.place) - 1:
		return shortTourEdge + offset
	default:
		return 2*shortTourEdge - offset
	}
}
