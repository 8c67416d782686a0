package rooted

import "slices"

// Centroids returns the depths of Peleg's centroid strategy: in every piece, ask
// a node that leaves no part with more than half the piece's weight. A piece
// that weighs nothing is halved by size. The weights must sum to less than 2^62.
//
// All pieces of one depth are split together, in two sweeps over the nodes not
// yet asked. Those that hold more than half their piece below them form a path
// from its top, and the last of them is a centroid. With equal weights there are
// at most log2(n)+1 rounds. stop is called before each, and its error returned.
func (t *Tree) Centroids(weight []int64, stop func() error) ([]int32, error) {
	type load struct {
		weight      int64
		size        int32
		top, choice int32
	}
	depth, below, left := make([]int32, t.Len()), make([]load, t.Len()), t.nodes()
	for round := int32(1); len(left) > 0; round++ {
		if err := stop(); err != nil {
			return nil, err
		}
		for _, v := range left {
			below[v] = load{weight[v], 1, v, v}
			if p := t.Parent[v]; p >= 0 && depth[p] == 0 {
				below[v].top = below[p].top
			}
		}
		for _, v := range slices.Backward(left) {
			if below[v].top != v {
				below[t.Parent[v]].weight += below[v].weight
				below[t.Parent[v]].size += below[v].size
			}
		}
		for _, v := range left {
			piece := &below[below[v].top]
			if below[v].weight > piece.weight/2 || piece.weight == 0 && below[v].size > piece.size/2 {
				piece.choice = v
			}
		}
		left = slices.DeleteFunc(left, func(v int32) bool {
			if below[below[v].top].choice == v {
				depth[v] = round
			}
			return depth[v] != 0
		})
	}
	return depth, nil
}

func (t *Tree) nodes() []int32 {
	all := make([]int32, t.Len())
	for v := range all {
		all[v] = int32(v)
	}
	return all
}
