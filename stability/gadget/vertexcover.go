package gadget

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphcert/graphcert/graph"
)

// A coverSource is the vertex cover instance that a reduction came from.
type coverSource struct{ g *graph.Graph }

// cover returns the vertices in rising order, or an error if they miss an edge.
func (s coverSource) cover(vertices []int) ([]int, error) {
	if err := checkCoverGraph(s.g); err != nil {
		return nil, err
	}
	in := make([]bool, s.g.NumVertices())
	for _, v := range vertices {
		if v < 0 || v >= len(in) {
			return nil, fmt.Errorf("gadget: %w: the solution has %d, which is not from 0 to %d", graph.ErrInvalid, v, len(in)-1)
		}
		in[v] = true
	}
	for i := range s.g.NumEdges() {
		if e := s.g.Edge(i); !in[e.From] && !in[e.To] {
			return nil, fmt.Errorf("gadget: %w: the solution leaves edge %d uncovered", graph.ErrInvalid, i)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(vertices))), nil
}

// A SetCover asks for sets of least weight that together hold all of the elements
// 0 to Elements-1.
type SetCover struct {
	Elements int
	Sets     [][]int
	Weights  []float64

	source coverSource
}

// VertexCoverToSetCover returns the instance with an element for each edge, and for
// each vertex the set of its edges. Optimum and margin carry over.
func VertexCoverToSetCover(g *graph.Graph) (*SetCover, error) {
	if err := checkCoverGraph(g); err != nil {
		return nil, err
	}
	edges, weights, _ := contents(g)
	sets := make([][]int, len(weights))
	for i, e := range edges {
		if sets[e.From] = append(sets[e.From], i); e.To != e.From {
			sets[e.To] = append(sets[e.To], i)
		}
	}
	return &SetCover{len(edges), sets, weights, coverSource{g}}, nil
}

// VertexCover returns the cover of the graph that some sets stand for.
func (s *SetCover) VertexCover(sets []int) ([]int, error) { return s.source.cover(sets) }

// A HornDeletion asks for an assignment to the variables 0 to Variables-1 that
// violates clauses of least weight.
type HornDeletion struct {
	Variables int
	Clauses   []HornClause

	source coverSource
}

// A HornClause holds if a variable of Positive is true or one of Negative is false.
// It has at most two literals, and at most one is positive.
type HornClause struct {
	Positive, Negative []int
	Weight             float64
}

// VertexCoverToHornDeletion returns the Min 2-Horn Deletion instance with a variable
// for each vertex, which is false if the vertex is in the cover. The first clauses
// ask for each to be true, at its weight. Then one for each edge asks for an end to be
// false, and is too heavy to violate in any gamma-perturbation. The optimum carries
// over, and so does stability at each factor up to gamma, which is at least 1.
func VertexCoverToHornDeletion(g *graph.Graph, gamma float64) (*HornDeletion, error) {
	if err := checkCoverGraph(g); err != nil {
		return nil, err
	}
	edges, weights, _ := contents(g)
	h, total := &HornDeletion{Variables: len(weights), source: coverSource{g}}, 0.0
	for v, w := range weights {
		h.Clauses, total = append(h.Clauses, HornClause{Positive: []int{v}, Weight: w}), total+w
	}
	heavy := max(1+gamma*total, gamma*total*(1+1e-6)) // the second outlasts rounding
	if !(gamma >= 1 && heavy <= math.MaxFloat64) {
		return nil, fmt.Errorf("gadget: %w: gamma is %v, and must be at least 1 and leave the weights finite", graph.ErrInvalid, gamma)
	}
	for _, e := range edges {
		h.Clauses = append(h.Clauses, HornClause{Negative: slices.Compact([]int{e.From, e.To}), Weight: heavy})
	}
	return h, nil
}

// VertexCover returns the cover of the graph that an assignment stands for, or an
// error if that violates the clause of an edge.
func (h *HornDeletion) VertexCover(assignment []bool) ([]int, error) {
	if len(assignment) != h.Variables {
		return nil, fmt.Errorf("gadget: %w: the assignment has %d values for %d variables", graph.ErrInvalid, len(assignment), h.Variables)
	}
	var cover []int
	for v, value := range assignment {
		if !value {
			cover = append(cover, v)
		}
	}
	return h.source.cover(cover)
}

// A TreeMulticut asks for edges of Tree, of least weight, whose removal separates
// each of the pairs.
type TreeMulticut struct {
	Tree  *graph.Graph
	Pairs [][2]int

	source coverSource
}

// VertexCoverToTreeMulticut returns the star whose edge v joins the vertex v to a
// last vertex, the centre, and has the weight of v. Each edge of g is a pair, and a
// loop pairs its vertex with the centre. Optimum and margin carry over.
func VertexCoverToTreeMulticut(g *graph.Graph) (*TreeMulticut, error) {
	if err := checkCoverGraph(g); err != nil {
		return nil, err
	}
	edges, weights, _ := contents(g)
	centre, star, pairs := len(weights), make([]graph.Edge, len(weights)), make([][2]int, len(edges))
	for v, w := range weights {
		star[v] = graph.Edge{From: v, To: centre, Weight: w}
	}
	for i, e := range edges {
		if pairs[i] = [2]int{e.From, e.To}; e.From == e.To {
			pairs[i][1] = centre
		}
	}
	tree, err := graph.New(centre+1, star)
	if err != nil {
		return nil, err
	}
	return &TreeMulticut{tree, pairs, coverSource{g}}, nil
}

// VertexCover returns the cover of the graph that some edges of the tree stand for.
func (m *TreeMulticut) VertexCover(cut []int) ([]int, error) { return m.source.cover(cut) }
