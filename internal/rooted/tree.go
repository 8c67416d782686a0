// Package rooted holds a tree in preorder, and the passes over it that give
// search strategies: centroids, the least height, and the flattening of a hub
// labeling. Nothing here recurses.
//
// A strategy is described by labels: the vertices are asked in order of label,
// each only while it can still be the target.
package rooted

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphcert/graphcert/graph"
)

// A Tree numbers its nodes in preorder from a centroid, with the largest child
// of each node first. So a pass backwards meets children before parents.
type Tree struct {
	Parent []int32 // -1 at node 0
	Vertex []int32 // the vertex of the graph that each node stands for
}

// Len returns the number of nodes.
func (t *Tree) Len() int { return len(t.Parent) }

// A Defect shows that a graph is not a tree.
type Defect struct {
	Cycle, Component []int // one of them is nil
	Message          string
}

// New returns g as a rooted tree, or its defect. It ignores loops, repeated
// edges, lengths and direction.
func New(g *graph.Graph) (*Tree, *Defect) {
	n := g.NumVertices()
	if n == 0 {
		return &Tree{}, nil
	}
	above := slices.Repeat([]int32{unseen}, n)
	queue, defect := explore(g, 0, above, make([]int32, 0, n))
	if defect == nil && len(queue) < n {
		if queue, defect = explore(g, slices.Index(above, unseen), above, nil); defect == nil {
			defect = &Defect{}
			for _, v := range queue {
				defect.Component = append(defect.Component, int(v))
			}
			defect.Message = fmt.Sprintf("no path joins %q to the component %s", g.Name(0), list(g, defect.Component, ", "))
		}
	}
	if defect != nil {
		return nil, defect
	}
	size := slices.Repeat([]int32{1}, n)
	root := int32(-1)
	for _, v := range slices.Backward(queue) {
		if root < 0 && int(size[v]) > n/2 {
			root = v
		}
		if v != 0 {
			size[above[v]] += size[v]
		}
	}
	// Turn round the path from the centroid to vertex 0. Its vertices then come
	// first, so that parents still precede their children.
	order, onPath := make([]int32, 0, n), make([]bool, n)
	for v, from, behind := root, int32(-1), int32(0); v >= 0; {
		order, onPath[v] = append(order, v), true
		next, below := above[v], size[v]
		above[v], size[v] = from, int32(n)-behind
		v, from, behind = next, v, below
	}
	for _, v := range queue {
		if !onPath[v] {
			order = append(order, v)
		}
	}
	return number(order, above, size), nil
}

const unseen = -2

// explore searches the component of start breadth first.
func explore(g *graph.Graph, start int, above, queue []int32) ([]int32, *Defect) {
	above[start], queue = -1, append(queue, int32(start))
	var defect *Defect
	var v int32
	visit := func(u int, _ float64) bool {
		switch {
		case above[u] == unseen:
			above[u], queue = v, append(queue, int32(u))
		case defect == nil && int32(u) != v && int32(u) != above[v] && above[u] != v:
			defect = cycle(g, above, int(v), u)
		}
		return true
	}
	for i := 0; i < len(queue) && defect == nil; i++ {
		v = queue[i]
		g.Neighbors(int(v))(visit)
		if g.IsDirected() {
			g.InNeighbors(int(v))(visit)
		}
	}
	return queue, defect
}

// cycle returns the cycle that the edge from a to b closes.
func cycle(g *graph.Graph, above []int32, a, b int) *Defect {
	climb := func(v int) (path []int) {
		for ; v >= 0; v = int(above[v]) {
			path = append(path, v)
		}
		slices.Reverse(path)
		return path
	}
	left, right := climb(a), climb(b)
	for len(left) > 1 && len(right) > 1 && left[1] == right[1] {
		left, right = left[1:], right[1:]
	}
	slices.Reverse(right)
	vertices := append(left, right[:len(right)-1]...)
	return &Defect{Cycle: vertices, Message: fmt.Sprintf("it has the cycle %s - %q", list(g, vertices, " - "), g.Name(vertices[0]))}
}

func list(g *graph.Graph, vertices []int, separator string) string {
	const most = 12
	var names []string
	for _, v := range vertices[:min(most, len(vertices))] {
		names = append(names, fmt.Sprintf("%.60q", g.Name(v)))
	}
	if len(vertices) > most {
		names = append(names, fmt.Sprintf("(%d more)", len(vertices)-most))
	}
	return strings.Join(names, separator)
}

// number puts in preorder the tree whose vertices order lists, parents first.
func number(order, above, size []int32) *Tree {
	n := len(order)
	largest := slices.Repeat([]int32{-1}, n)
	for _, v := range order[1:] {
		if l := &largest[above[v]]; *l < 0 || size[v] > size[*l] {
			*l = v
		}
	}
	t := &Tree{Parent: make([]int32, n), Vertex: make([]int32, n)}
	node, free := make([]int32, n), make([]int32, n)
	for _, v := range order {
		switch p := above[v]; {
		case p < 0:
			t.Parent[0] = -1
		case largest[p] == v:
			node[v] = node[p] + 1
			t.Parent[node[v]] = node[p]
		default:
			node[v] = free[p]
			free[p] += size[v]
			t.Parent[node[v]] = node[p]
		}
		t.Vertex[node[v]], free[v] = v, node[v]+1
		if largest[v] >= 0 {
			free[v] += size[largest[v]]
		}
	}
	return t
}
