package gadget

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/mis"
)

// CliqueWithPendants returns a k-colourable graph on n vertices whose independent set
// instance is (k-1-epsilon)-stable, and whose standard relaxation is fractional; so
// the threshold k-1 cannot be lowered. k is from 3 to 4000, n is above k and at most
// 2^24, and epsilon is positive and at most k-2.
//
// The first k vertices form a clique. The last of them, which weighs k-1-epsilon/2,
// is the optimum, and the others weigh 1. The remaining vertices hang from it, and
// together weigh epsilon/(4(k-1)).
func CliqueWithPendants(k, n int, epsilon float64) (*graph.Graph, error) {
	if k < 3 || k > 4000 || n <= k || n > 1<<24 || !(epsilon > 0 && epsilon <= float64(k-2)) {
		return nil, fmt.Errorf("gadget: %w: k = %d, n = %d and epsilon = %v, but 3 <= k <= 4000, k < n <= 2^24 and 0 < epsilon <= k-2 are needed", graph.ErrInvalid, k, n, epsilon)
	}
	var edges []graph.Edge
	weights := slices.Repeat([]float64{epsilon / (4 * float64(k-1) * float64(n-k))}, n)
	for v := range k {
		weights[v] = 1
		for u := range v {
			edges = append(edges, graph.Edge{From: u, To: v, Weight: 1})
		}
	}
	weights[k-1] = float64(k-1) - epsilon/2
	for v := k; v < n; v++ {
		edges = append(edges, graph.Edge{From: k - 1, To: v, Weight: 1})
	}
	return graph.New(n, edges, graph.WithVertexWeights(weights))
}

func checkCoverGraph(g *graph.Graph) error {
	if g == nil || g.IsDirected() {
		return fmt.Errorf("gadget: %w: vertex cover needs an undirected graph", graph.ErrInvalid)
	}
	return nil
}

// GapToVertexCover reduces the gap problem for independent set, which is to tell an
// optimum above beta from one below beta/gamma, to vertex cover. It adds a last vertex
// of the positive weight beta, next to all others. In the first case the least cover
// has that vertex. In the second it does not, and the instance is gamma-stable. So a
// robust algorithm decides the gap; see [DecideGap].
func GapToVertexCover(g *graph.Graph, beta float64) (*graph.Graph, error) {
	if err := checkCoverGraph(g); err != nil {
		return nil, err
	}
	if !(beta > 0 && beta <= math.MaxFloat64) {
		return nil, fmt.Errorf("gadget: %w: beta is %v, and must be positive and finite", graph.ErrInvalid, beta)
	}
	edges, weights, _ := contents(g)
	for v := range weights {
		edges = append(edges, graph.Edge{From: v, To: len(weights), Weight: 1})
	}
	return graph.New(len(weights)+1, edges, graph.WithVertexWeights(append(weights, beta)))
}

// DecideGap is the way back from [GapToVertexCover]. It verifies a result for the
// graph h that that returned, and reports whether the optimum is above beta, given
// that it is otherwise below beta/r.Gamma. The result must be optimal or unstable.
func DecideGap(h *graph.Graph, r *mis.Result) (above bool, err error) {
	switch err := r.Verify(h); {
	case err != nil:
		return false, fmt.Errorf("gadget: %w", err)
	case r.Verdict == stability.Unstable:
		return true, nil
	case !r.Optimal:
		return false, fmt.Errorf("gadget: %w: the result is neither optimal nor unstable", graph.ErrInvalid)
	}
	return slices.Contains(r.Set, h.NumVertices()-1) == (r.Objective() == "vertex cover"), nil
}
