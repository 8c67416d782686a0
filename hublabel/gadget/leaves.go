package gadget

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/hublabel"
	"github.com/graphcert/graphcert/internal/arcs"
)

// mostEdges bounds the graphs that the reductions build.
const mostEdges = 1 << 25

// Hubs returns the hubs of each vertex in a labeling of an undirected graph, which is
// the form that the reductions take.
func Hubs(l *hublabel.Labeling) [][]int {
	hubs := make([][]int, l.Len())
	for v := range hubs {
		for _, h := range l.Label(v).Forward() {
			hubs[v] = append(hubs[v], h.Vertex)
		}
	}
	return hubs
}

func checkUndirected(g *graph.Graph) error {
	if g == nil || g.IsDirected() {
		return fmt.Errorf("gadget: %w: the graph is nil or directed", graph.ErrInvalid)
	}
	return nil
}

func checkHubs(g *graph.Graph, hubs [][]int) error {
	if err := checkUndirected(g); err != nil {
		return err
	}
	if len(hubs) != g.NumVertices() {
		return fmt.Errorf("gadget: %w: there are %d labels for %d vertices", graph.ErrInvalid, len(hubs), g.NumVertices())
	}
	for v, label := range hubs {
		if slices.ContainsFunc(label, func(h int) bool { return h < 0 || h >= len(hubs) }) {
			return fmt.Errorf("gadget: %w: a hub of vertex %d is not a vertex", graph.ErrInvalid, v)
		}
	}
	return nil
}

// DegreeOneNormalForm turns a labeling of an undirected graph into one in which a vertex
// with one neighbour is no other's hub, and has just that neighbour's hubs and itself.
// No label more than doubles. Of two vertices that have only each other, the higher
// counts as the one with one neighbour.
func DegreeOneNormalForm(g *graph.Graph, hubs [][]int) ([][]int, error) {
	if err := checkHubs(g, hubs); err != nil {
		return nil, err
	}
	list, anchor := arcs.New(g).Out(), make([]int, len(hubs)) // a leaf's neighbour; any other vertex itself
	for v := range int32(len(hubs)) {
		if heads := list.Heads(v); len(heads) == 1 && (list.Degree(heads[0]) > 1 || heads[0] < v) {
			anchor[v] = int(heads[0])
		} else {
			anchor[v] = int(v)
		}
	}
	// A vertex takes the smallest label among its own and its leaves'.
	normal := make([][]int, len(hubs))
	for v, label := range hubs {
		moved := []int{anchor[v]}
		for _, h := range label {
			moved = append(moved, anchor[h])
		}
		slices.Sort(moved)
		if moved = slices.Compact(moved); normal[anchor[v]] == nil || len(moved) < len(normal[anchor[v]]) {
			normal[anchor[v]] = moved
		}
	}
	for v, to := range anchor {
		if to != v {
			at, _ := slices.BinarySearch(normal[to], v)
			normal[v] = slices.Insert(slices.Clone(normal[to]), at, v)
		}
	}
	return normal, nil
}

// An Unweighted instance stands for a graph whose labels have weights.
type Unweighted struct {
	// Graph has the original vertices first, and then their new leaves.
	Graph    *graph.Graph
	original int
}

// RemoveWeights gives each vertex v of an undirected graph weights[v]^p - 1 new leaves,
// where p and the weights are at least 1. A labeling of the result that is within a
// factor f of the least p-norm comes back as one within 2*e*f of the least weighted norm.
func RemoveWeights(g *graph.Graph, weights []int, p int) (*Unweighted, error) {
	if err := checkUndirected(g); err != nil {
		return nil, err
	}
	if p < 1 || len(weights) != g.NumVertices() || slices.ContainsFunc(weights, func(w int) bool { return w < 1 }) {
		return nil, fmt.Errorf("gadget: %w: p, and a weight for each vertex, must be at least 1", graph.ErrInvalid)
	}
	leaves := func(w int) float64 { return math.Round(math.Pow(float64(w), float64(p))) - 1 }
	total := 0.0
	for _, w := range weights {
		total += leaves(w)
	}
	if total > mostEdges {
		return nil, fmt.Errorf("gadget: %w: that takes %.3g leaves, and the limit is %d", graph.ErrTooLarge, total, mostEdges)
	}
	n, edges := g.NumVertices(), make([]graph.Edge, g.NumEdges())
	for i := range edges {
		edges[i] = g.Edge(i)
	}
	for v, w := range weights {
		for range int(leaves(w)) {
			edges, n = append(edges, graph.Edge{From: v, To: n, Weight: 1}), n+1
		}
	}
	h, err := graph.New(n, edges)
	if err != nil {
		return nil, err
	}
	return &Unweighted{h, g.NumVertices()}, nil
}

// Back turns a labeling of u.Graph into one of the original graph, whose weighted cost is
// at most twice its cost.
func (u *Unweighted) Back(hubs [][]int) ([][]int, error) {
	normal, err := DegreeOneNormalForm(u.Graph, hubs)
	if err != nil {
		return nil, err
	}
	return normal[:u.original], nil
}
