package gadget

import (
	"fmt"
	"math"

	"github.com/graphcert/graphcert/graph"
)

// maxTerminals keeps the Freund-Karloff graph, with its k^3/2 edges, to some
// tens of millions of them.
const maxTerminals = 400

func checkTerminalCount(k int) error {
	if k < 3 || k > maxTerminals {
		return fmt.Errorf("gadget: %w: %d terminals, and there must be from 3 to %d", graph.ErrInvalid, k, maxTerminals)
	}
	return nil
}

func firstVertices(k int) []int {
	vertices := make([]int, k)
	for v := range vertices {
		vertices[v] = v
	}
	return vertices
}

// FreundKarloff returns the edge multiway cut instance of Freund and Karloff with k
// terminals, from 3 to 400. Its optimum is (k-1)^2, and that of its relaxation is
// smaller by the factor 8/(7+1/(k-1)).
//
// After the terminals comes a vertex for each pair of them, joined to both by
// edges of weight 1, and to each pair that it overlaps by one of weight 3/(2k).
func FreundKarloff(k int) (g *graph.Graph, terminals []int, err error) {
	return ScaledFreundKarloff(k, 1)
}

// ScaledFreundKarloff is [FreundKarloff] with the edges of one optimal cut made
// lighter by gamma, which is then its margin. While gamma is below 4(k-1)/(3k-2)
// the relaxation stays fractional, so stability up to there does not make it exact.
func ScaledFreundKarloff(k int, gamma float64) (g *graph.Graph, terminals []int, err error) {
	if err := checkTerminalCount(k); err != nil {
		return nil, nil, err
	}
	// The optimum gives each pair to its lower terminal.
	part, pairsWith := firstVertices(k), make([][]int, k)
	var edges []graph.Edge
	for i := range k {
		for j := i + 1; j < k; j++ {
			pair := len(part)
			part = append(part, i)
			for _, t := range []int{i, j} {
				edges = append(edges, graph.Edge{From: t, To: pair, Weight: 1})
				for _, other := range pairsWith[t] {
					edges = append(edges, graph.Edge{From: other, To: pair, Weight: 3 / float64(2*k)})
				}
				pairsWith[t] = append(pairsWith[t], pair)
			}
		}
	}
	var cut []int
	for i, e := range edges {
		if part[e.From] != part[e.To] {
			cut = append(cut, i)
		}
	}
	if g, err = graph.New(len(part), edges); err == nil {
		g, err = StabilizeEdgeCut(g, cut, gamma)
	}
	if err != nil {
		return nil, nil, err
	}
	return g, firstVertices(k), nil
}

// StabilizeEdgeCut returns g with the weights of the edges in cut divided by gamma,
// which is at least 1. If those edges are an optimal multiway cut and all weights
// are positive, the result is stable at every factor below gamma.
func StabilizeEdgeCut(g *graph.Graph, cut []int, gamma float64) (*graph.Graph, error) {
	if g == nil {
		return nil, errNilGraph
	}
	return stabilize(g, cut, gamma, true)
}

// StabilizeNodeCut is [StabilizeEdgeCut] for a cut of vertices.
func StabilizeNodeCut(g *graph.Graph, cut []int, gamma float64) (*graph.Graph, error) {
	if g == nil {
		return nil, errNilGraph
	}
	return stabilize(g, cut, gamma, false)
}

var errNilGraph = fmt.Errorf("gadget: %w: the graph is nil", graph.ErrInvalid)

func stabilize(g *graph.Graph, cut []int, gamma float64, ofEdges bool) (*graph.Graph, error) {
	if !(gamma >= 1 && gamma <= math.MaxFloat64) {
		return nil, fmt.Errorf("gadget: %w: gamma is %v, and must be finite and at least 1", graph.ErrInvalid, gamma)
	}
	edges, weights, names := contents(g)
	for _, i := range cut {
		switch {
		case ofEdges && i >= 0 && i < len(edges):
			edges[i].Weight = g.Edge(i).Weight / gamma
		case !ofEdges && i >= 0 && i < len(weights):
			weights[i] = g.VertexWeight(i) / gamma
		default:
			return nil, fmt.Errorf("gadget: %w: the cut has %d, which is out of range", graph.ErrInvalid, i)
		}
	}
	opts := []graph.Option{graph.WithVertexWeights(weights), graph.WithNames(names)}
	if g.IsDirected() {
		opts = append(opts, graph.Directed())
	}
	return graph.New(g.NumVertices(), edges, opts...)
}

// contents returns copies of a graph's edges, vertex weights and names.
func contents(g *graph.Graph) (edges []graph.Edge, weights []float64, names []string) {
	for i := range g.NumEdges() {
		edges = append(edges, g.Edge(i))
	}
	for v := range g.NumVertices() {
		weights, names = append(weights, g.VertexWeight(v)), append(names, g.Name(v))
	}
	return edges, weights, names
}

// NodeCutStar returns a node multiway cut instance with k terminals, from 3 to
// 400, that is (k-1-epsilon)-stable and whose relaxation is fractional; so the
// threshold k-1 cannot be lowered. Epsilon is positive and at most k-2.
//
// Each terminal hangs from a heavy centre by one vertex. The last of those weighs
// k-1-epsilon/2, which is the margin, and the others 1. The optimum is k-1.
func NodeCutStar(k int, epsilon float64) (g *graph.Graph, terminals []int, err error) {
	if err := checkTerminalCount(k); err != nil {
		return nil, nil, err
	}
	if !(epsilon > 0 && epsilon <= float64(k-2)) {
		return nil, nil, fmt.Errorf("gadget: %w: epsilon is %v, and must be above 0 and at most %d", graph.ErrInvalid, epsilon, k-2)
	}
	var edges []graph.Edge
	weights := make([]float64, 2*k+1)
	for t := range k {
		edges = append(edges, graph.Edge{From: t, To: k + t, Weight: 1}, graph.Edge{From: k + t, To: 2 * k, Weight: 1})
		weights[t], weights[k+t] = 1, 1
	}
	weights[2*k-1], weights[2*k] = float64(k-1)-epsilon/2, float64(k*k*k)
	g, err = graph.New(len(weights), edges, graph.WithVertexWeights(weights))
	return g, firstVertices(k), err
}

// VertexCoverToNodeCut returns the node multiway cut instance whose cuts are
// exactly the vertex covers of the undirected graph g, so that optimum and margin
// carry over. Vertices keep their numbers, and each gets a terminal of its own; one
// with a loop, which every cover holds, gets two.
func VertexCoverToNodeCut(g *graph.Graph) (h *graph.Graph, terminals []int, err error) {
	if g == nil || g.IsDirected() {
		return nil, nil, fmt.Errorf("gadget: %w: vertex cover needs an undirected graph", graph.ErrInvalid)
	}
	edges, weights, _ := contents(g)
	hang := func(v int) {
		terminals = append(terminals, len(weights))
		edges, weights = append(edges, graph.Edge{From: v, To: len(weights), Weight: 1}), append(weights, 1)
	}
	for v := range g.NumVertices() {
		hang(v)
		for w := range g.Neighbors(v) {
			if w == v {
				hang(v)
				break
			}
		}
	}
	h, err = graph.New(len(weights), edges, graph.WithVertexWeights(weights))
	return h, terminals, err
}
