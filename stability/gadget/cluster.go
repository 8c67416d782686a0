package gadget

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability/cluster"
)

// A starMetric is that of a star with one more edge, between its last two leaves. Each
// leaf stands for some points in one place, and the hub is the last point.
type starMetric struct {
	leaves, copies int
	first, extra   float64 // the lengths of the edge to leaf 0 and of the extra one; the others have 1
}

func (s starMetric) Len() int { return s.leaves*s.copies + 1 }

func (s starMetric) Distance(u, v int) float64 {
	a, b := min(u, v)/s.copies, max(u, v)/s.copies
	toHub := 1.0
	if a == 0 {
		toHub = s.first
	}
	switch {
	case a == b:
		return 0
	case b == s.leaves:
		return toHub
	case a == s.leaves-2:
		return s.extra
	}
	return toHub + 1
}

func checkLeafCount(n int) error {
	const most = 10_000
	if n < 4 || n > most {
		return fmt.Errorf("gadget: %w: n is %d, and must be from 4 to %d", graph.ErrInvalid, n, most)
	}
	return nil
}

// SteinerMedianGap returns a k-median instance with Steiner points that is nearly
// 2-stable, and whose linear program still has a gap. Its n clients, from 4 to 10,000,
// are the leaves of a star whose hub is one more site, and k is n-1.
//
// With delta = n/(n-1)^2, the optimum is 1+delta, that of the linear program is n/(n-1),
// and the instance is stable at (2-delta)/(1+delta) if that is at least 1.
func SteinerMedianGap(n int) (instance cluster.Instance, k int, err error) {
	if err := checkLeafCount(n); err != nil {
		return cluster.Instance{}, 0, err
	}
	delta := float64(n) / float64((n-1)*(n-1))
	return cluster.Instance{Metric: starMetric{n, 1, 1, 1 + delta}, Clients: firstVertices(n)}, n - 1, nil
}

// MedianGap returns a k-median instance with no Steiner points that is nearly
// phi-stable, where phi is the golden ratio, and whose linear program still has a gap.
// It is a star with n leaves, from 4 to 10,000, of n points each, and k is n-1.
//
// The optimum is n+3/phi, that of the linear program is n+2/phi, and the instance is
// stable at phi * phi*n/(phi*n+4).
func MedianGap(n int) (m graph.Metric, k int, err error) {
	if err := checkLeafCount(n); err != nil {
		return nil, 0, err
	}
	return starMetric{n, n, 1 / math.Phi, 1 + 2/(math.Phi*float64(n))}, n - 1, nil
}

// ResilientClusters returns n random points of the plane in k clusters, with
// 1 <= k <= n <= 2^25, and the cluster of each point. That clustering is gamma-stable for
// k-center and for k-median. Gamma is from 1 to 1000.
func ResilientClusters(n, k int, gamma float64, seed int64) (points *graph.Points, clusterOf []int, err error) {
	if k < 1 || k > n || n > 1<<25 || !(gamma >= 1 && gamma <= 1000) {
		return nil, nil, fmt.Errorf("gadget: %w: %d points in %d clusters with gamma %v, where 1 <= k <= n <= 2^25 and 1 <= gamma <= 1000", graph.ErrInvalid, n, k, gamma)
	}
	// The clusters are discs of radius 1 on a grid, of equal size to within a point, and
	// their first points are their middles. With s = floor(n/k) the k-median optimum is
	// at most k*s, and a disc with no center pays s times the gap. So a gap above
	// gamma*k puts a center in each, and one above 2*gamma keeps the points with it.
	rng := rand.New(rand.NewPCG(uint64(seed), 0))
	spacing, columns := 3+gamma*float64(max(k, 2)), int(math.Ceil(math.Sqrt(float64(k))))
	coords, flat := make([][]float64, n), make([]float64, 2*n)
	clusterOf = make([]int, n)
	for i, v := range rng.Perm(n) {
		var x, y float64
		for inside := i < k; !inside; inside = float64(x*x)+float64(y*y) <= 1 {
			x, y = float64(2*rng.Float64())-1, float64(2*rng.Float64())-1
		}
		c := i % k
		coords[v], clusterOf[v] = flat[2*v:2*v+2], c
		coords[v][0], coords[v][1] = x+float64(spacing*float64(c%columns)), y+float64(spacing*float64(c/columns))
	}
	points, err = graph.NewPoints(coords)
	return points, clusterOf, err
}
