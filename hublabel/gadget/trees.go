package gadget

import (
	"fmt"

	"github.com/graphcert/graphcert/graph"
)

// mostLevels keeps a tree below 2^25 vertices.
const mostLevels = 25

// BinaryTree returns the complete binary tree of a height from 0 to 24, with unit
// edges. The children of v are 2v+1 and 2v+2.
//
// The centroid algorithm's labels have height*2^(height+1) + 1 hubs in all, and
// the smallest at most (4/3 + o(1))*height*2^height. So its ratio for the sum of
// the label sizes reaches 3/2 in the limit.
func BinaryTree(height int) (*graph.Graph, error) {
	if err := checkLevels("height", height, 0, mostLevels-1); err != nil {
		return nil, err
	}
	edges := make([]graph.Edge, 2<<height-2)
	for i := range edges {
		edges[i] = graph.Edge{From: i / 2, To: i + 1, Weight: 1}
	}
	return graph.New(len(edges)+1, edges)
}

// HalvingCaterpillar returns the path 0..length-1, for a length from 1 to 25, with
// 2^(length-1-i) - 1 leaves at vertex i. It has 2^length - 1 vertices and unit edges.
//
// The centroid algorithm takes the path in order, so its largest label has length
// hubs, where log2(length) + 2 are enough. That is a ratio of order
// log n / log log n for the largest label, and p / log p for the norm p = length.
func HalvingCaterpillar(length int) (*graph.Graph, error) {
	if err := checkLevels("length", length, 1, mostLevels); err != nil {
		return nil, err
	}
	edges := make([]graph.Edge, 0, 1<<length-2)
	attach := func(v int) { edges = append(edges, graph.Edge{From: v, To: len(edges) + 1, Weight: 1}) }
	for v := range length - 1 {
		attach(v)
	}
	for v := range length {
		for range 1<<(length-1-v) - 1 {
			attach(v)
		}
	}
	return graph.New(len(edges)+1, edges)
}

func checkLevels(name string, value, least, most int) error {
	switch {
	case value < least:
		return fmt.Errorf("gadget: %w: the %s is %d, and must be at least %d", graph.ErrInvalid, name, value, least)
	case value > most:
		return fmt.Errorf("gadget: %w: the %s is %d, and the limit is %d", graph.ErrTooLarge, name, value, most)
	}
	return nil
}
