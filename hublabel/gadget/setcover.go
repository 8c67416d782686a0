package gadget

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphcert/graphcert/graph"
)

// A SetCover is a hub labeling instance that encodes a set cover instance, so that small
// labels give a small cover. Hence neither the sum of the label sizes nor the largest can
// be approximated within o(log n) unless P = NP.
//
// It is made of copies of one gadget: readers, joined to a vertex for each set, which is
// joined to one for each of its elements. The hubs that a reader has among the sets, with
// a set for each element that they miss, are a cover.
type SetCover struct {
	Graph *graph.Graph
	// Weights are those for hublabel.WithWeights, or nil.
	Weights []float64

	sets   [][]int
	holder []int // for each element, a set that has it
	copies []gadgetCopy
}

// A gadgetCopy gives the first vertex of each of its three layers.
type gadgetCopy struct{ reader, readers, set, element int }

// short is the length of the edges to the vertices that serve all other pairs.
const short = 0.25

func newSetCover(elements int, sets [][]int) (*SetCover, error) {
	if elements < 1 || elements > mostEdges {
		return nil, fmt.Errorf("gadget: %w: there are %d elements", graph.ErrInvalid, elements)
	}
	s := &SetCover{holder: slices.Repeat([]int{-1}, elements)}
	for i, set := range sets {
		if len(set) == 0 || slices.Min(set) < 0 || slices.Max(set) >= elements {
			return nil, fmt.Errorf("gadget: %w: set %d is empty, or has an element outside 0 to %d", graph.ErrInvalid, i, elements-1)
		}
		s.sets = append(s.sets, slices.Compact(slices.Sorted(slices.Values(set))))
		for _, e := range set {
			s.holder[e] = i
		}
	}
	if e := slices.Index(s.holder, -1); e >= 0 {
		return nil, fmt.Errorf("gadget: %w: element %d is in no set", graph.ErrInvalid, e)
	}
	return s, nil
}

// checkSize refuses so many copies with so many readers each if they are too large.
func (s *SetCover) checkSize(copies, readers float64) error {
	edges := 0.0
	for _, set := range s.sets {
		edges += copies * (readers + float64(len(set)) + 1)
	}
	if edges > mostEdges {
		return fmt.Errorf("gadget: %w: the reduction has %.3g edges, and the limit is %d", graph.ErrTooLarge, edges, mostEdges)
	}
	return nil
}

// build makes the graph. Each star is a centre, and the first and the number of the
// vertices that it has short edges to.
func (s *SetCover) build(n int, stars ...[3]int) (*SetCover, error) {
	var edges []graph.Edge
	for _, c := range s.copies {
		for i, set := range s.sets {
			for r := range c.readers {
				edges = append(edges, graph.Edge{From: c.reader + r, To: c.set + i, Weight: 1})
			}
			for _, e := range set {
				edges = append(edges, graph.Edge{From: c.set + i, To: c.element + e, Weight: 1})
			}
		}
	}
	for _, star := range stars {
		for v := range star[2] {
			edges = append(edges, graph.Edge{From: star[0], To: star[1] + v, Weight: short})
		}
	}
	var err error
	if s.Graph, err = graph.New(n, edges); err != nil {
		return nil, err
	}
	return s, nil
}

// SetCoverToSum encodes a set cover instance on the elements 0..elements-1 in the weighted
// sum of the label sizes. It has A = max(elements, sets)^1.5 readers of weight A, then the
// sets, then the elements, also of weight A, and one more vertex. The least sum is about
// A*A times the size of the least cover.
func SetCoverToSum(elements int, sets [][]int) (*SetCover, error) {
	s, err := newSetCover(elements, sets)
	if err != nil {
		return nil, err
	}
	weight := math.Ceil(math.Pow(float64(max(elements, len(sets))), 1.5))
	if err := s.checkSize(1, weight); err != nil {
		return nil, err
	}
	readers := int(weight)
	c := gadgetCopy{0, readers, readers, readers + len(sets)}
	s.copies = []gadgetCopy{c}
	s.Weights = slices.Concat(slices.Repeat([]float64{weight}, readers), slices.Repeat([]float64{1}, len(sets)), slices.Repeat([]float64{weight}, elements), []float64{1})
	return s.build(len(s.Weights), [3]int{len(s.Weights) - 1, c.element, elements})
}

// SetCoverToLargest encodes a set cover instance in the largest label. With K the square of
// the number of elements, it has K groups of K readers, K groups of the elements, the sets
// once for each two such groups, and three more vertices. The largest label is at best
// about K times the size of the least cover.
func SetCoverToLargest(elements int, sets [][]int) (*SetCover, error) {
	s, err := newSetCover(elements, sets)
	if err == nil {
		err = s.checkSize(math.Pow(float64(elements), 4), math.Pow(float64(elements), 2))
	}
	if err != nil {
		return nil, err
	}
	k := elements * elements
	firstElement, firstSet := k*k, k*k+k*elements
	for i := range k * k {
		s.copies = append(s.copies, gadgetCopy{i / k * k, k, firstSet + i*len(sets), firstElement + i%k*elements})
	}
	end := firstSet + k*k*len(sets)
	return s.build(end+3, [3]int{end, 0, k * k}, [3]int{end + 1, firstElement, k * elements}, [3]int{end + 2, firstSet, k * k * len(sets)})
}

// Cover returns the smallest cover that a labeling of s.Graph gives, as rising indices of sets.
func (s *SetCover) Cover(hubs [][]int) ([]int, error) {
	if err := checkHubs(s.Graph, hubs); err != nil {
		return nil, err
	}
	var best []int
	covered := make([]bool, len(s.holder))
	for _, c := range s.copies {
		for _, label := range hubs[c.reader:][:c.readers] {
			var cover []int
			clear(covered)
			take := func(set int) {
				cover = append(cover, set)
				for _, e := range s.sets[set] {
					covered[e] = true
				}
			}
			for _, h := range label {
				if h >= c.set && h < c.set+len(s.sets) {
					take(h - c.set)
				}
			}
			for e, set := range s.holder {
				if !covered[e] {
					take(set)
				}
			}
			if slices.Sort(cover); best == nil || len(slices.Compact(slices.Clone(cover))) < len(best) {
				best = slices.Compact(cover)
			}
		}
	}
	return best, nil
}
