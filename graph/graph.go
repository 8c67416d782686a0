package graph

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/graphcert/graphcert/internal/names"
)

// Limits on the size of a [Graph].
const (
	MaxVertices = 1<<30 - 1
	MaxEdges    = 1<<30 - 1
)

// An Edge joins two vertices. In a directed graph it leads from From to To.
// A Weight left out is 0, not 1.
type Edge struct {
	From, To int
	Weight   float64
}

// A Graph is an immutable weighted graph. Loops and parallel edges are kept.
type Graph struct {
	n             int
	directed      bool
	edges         []edge
	out, in       adjacency // the same when undirected
	vertexWeights []float64 // nil means 1 each
	names         names.Table
}

type edge struct {
	from, to int32
	weight   float64
}

// An Option configures [New].
type Option func(*config)

type config struct {
	directed      bool
	vertexWeights []float64
	names         []string
}

// Directed makes every edge one-way.
func Directed() Option { return func(c *config) { c.directed = true } }

// WithVertexWeights gives vertex v the weight w[v]. Without it, or with a nil
// w, each vertex weighs 1.
func WithVertexWeights(w []float64) Option { return func(c *config) { c.vertexWeights = w } }

// WithNames gives vertex v the name names[v]. Names must differ. Without it,
// or with nil names, a vertex is named by its number in decimal.
func WithNames(names []string) Option { return func(c *config) { c.names = names } }

// New returns the graph on the vertices 0..n-1 with the given edges, which is
// undirected unless [Directed] is given. It copies its arguments.
func New(n int, edges []Edge, opts ...Option) (*Graph, error) {
	var c config
	for _, opt := range opts {
		if opt != nil {
			opt(&c)
		}
	}
	switch {
	case n < 0:
		return nil, fmt.Errorf("graph: %w: %d vertices", ErrInvalid, n)
	case n > MaxVertices:
		return nil, fmt.Errorf("graph: %w: %d vertices, and the limit is %d", ErrTooLarge, n, MaxVertices)
	case len(edges) > MaxEdges:
		return nil, fmt.Errorf("graph: %w: %d edges, and the limit is %d", ErrTooLarge, len(edges), MaxEdges)
	}
	g := &Graph{n: n, directed: c.directed}
	if err := g.setNames(c.names); err != nil {
		return nil, err
	}
	if err := g.setVertexWeights(c.vertexWeights); err != nil {
		return nil, err
	}
	if err := g.setEdges(edges); err != nil {
		return nil, err
	}
	g.out = newAdjacency(n, g.edges, true, !g.directed)
	g.in = g.out
	if g.directed {
		g.in = newAdjacency(n, g.edges, false, true)
	}
	return g, nil
}

func (g *Graph) setNames(list []string) (err error) {
	if list == nil {
		g.names = names.Numbered(g.n, 0)
		return nil
	}
	if len(list) != g.n {
		return fmt.Errorf("graph: %w: %d names for %d vertices", ErrInvalid, len(list), g.n)
	}
	if g.names, err = names.New(list); err != nil {
		return fmt.Errorf("graph: %w: %v", ErrInvalid, err)
	}
	return nil
}

func (g *Graph) setVertexWeights(weights []float64) error {
	if weights != nil && len(weights) != g.n {
		return fmt.Errorf("graph: %w: %d vertex weights for %d vertices", ErrInvalid, len(weights), g.n)
	}
	g.vertexWeights = slices.Clone(weights)
	total := 0.0
	for v, w := range weights {
		if !validWeight(w) {
			return fmt.Errorf("graph: %w %v on vertex %d: %s", ErrWeight, w, v, weightRule)
		}
		if total += w; total > maxTotal {
			return fmt.Errorf("graph: %w: the vertex weights up to vertex %d add up to more than %.3g, so sums could overflow", ErrWeight, v, maxTotal)
		}
		g.vertexWeights[v] = math.Abs(w) // no negative zero
	}
	return nil
}

func (g *Graph) setEdges(edges []Edge) error {
	g.edges = make([]edge, len(edges))
	total := 0.0
	for i, e := range edges {
		if e.From < 0 || e.From >= g.n || e.To < 0 || e.To >= g.n {
			return fmt.Errorf("graph: %w: edge %d (%d-%d) has an end outside the %d vertices, which count from 0", ErrInvalid, i, e.From, e.To, g.n)
		}
		if !validWeight(e.Weight) {
			return fmt.Errorf("graph: %w %v on edge %d (%s-%s): %s", ErrWeight, e.Weight, i, g.Name(e.From), g.Name(e.To), weightRule)
		}
		if total += e.Weight; total > maxTotal {
			return fmt.Errorf("graph: %w: the weights up to edge %d add up to more than %.3g, so sums could overflow", ErrWeight, i, maxTotal)
		}
		g.edges[i] = edge{int32(e.From), int32(e.To), math.Abs(e.Weight)}
	}
	return nil
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return g.n }

// NumEdges returns the number of edges given to [New].
func (g *Graph) NumEdges() int { return len(g.edges) }

// Edge returns the i-th edge as it was given to [New].
func (g *Graph) Edge(i int) Edge {
	e := g.edges[i]
	return Edge{int(e.from), int(e.to), e.weight}
}

// IsDirected reports whether edges are one-way.
func (g *Graph) IsDirected() bool { return g.directed }

// Neighbors yields the far end and the weight of each edge that leaves v, in
// the order of the edges. A loop comes once, parallel edges once each.
func (g *Graph) Neighbors(v int) iter.Seq2[int, float64] { return g.out.of(v) }

// InNeighbors is like [Graph.Neighbors] for the edges that enter v. The two are
// the same in an undirected graph.
func (g *Graph) InNeighbors(v int) iter.Seq2[int, float64] { return g.in.of(v) }

// Degree returns the number of pairs that [Graph.Neighbors] yields for v.
func (g *Graph) Degree(v int) int { return int(g.out.start[v+1] - g.out.start[v]) }

// VertexWeight returns the weight of v.
func (g *Graph) VertexWeight(v int) float64 {
	if g.vertexWeights == nil {
		_ = g.out.start[1:][v] // range check
		return 1
	}
	return g.vertexWeights[v]
}

// Name returns the name of v.
func (g *Graph) Name(v int) string { return g.names.Name(v) }

// Vertex returns the vertex with exactly this name, if there is one.
func (g *Graph) Vertex(name string) (int, bool) { return g.names.Vertex(name) }
