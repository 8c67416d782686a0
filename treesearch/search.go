package treesearch

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/graphcert/graphcert/graph"
)

// Next is one step of a search. It returns the vertex to ask after the query at v
// has pointed to neighbor. A search starts at [Strategy.First], and its whole state
// is the vertex being asked, so it can be stored and taken up later.
//
// An answer that is not a neighbour of v, or that contradicts an earlier one, is
// an error that wraps [graph.ErrInvalid].
func (s *Strategy) Next(v, neighbor int) (int, error) {
	next := s.after(v)
	i, ok := slices.BinarySearchFunc(next, neighbor, func(u int32, neighbor int) int {
		return cmp.Compare(int(s.decisions.Via[u]), neighbor)
	})
	if !ok {
		return -1, fmt.Errorf("treesearch: %w: vertex %d is not a neighbour of %d, or earlier answers exclude it", graph.ErrInvalid, neighbor, v)
	}
	return int(next[i]), nil
}

// Find plays a whole search and returns the target. ask returns v if v is the
// target, and otherwise the neighbour of v on the way to it. An error from ask
// ends the search and is returned as it is.
func (s *Strategy) Find(ask func(v int) (int, error)) (int, error) {
	if s.Len() == 0 || ask == nil {
		return -1, fmt.Errorf("treesearch: %w: a search needs a vertex, and a function to ask", graph.ErrInvalid)
	}
	for v := s.First(); ; {
		answer, err := ask(v)
		if err != nil {
			return -1, err
		}
		if answer == v {
			return v, nil
		}
		if v, err = s.Next(v, answer); err != nil {
			return -1, err
		}
	}
}
