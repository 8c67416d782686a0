package rooted

import "math/bits"

// Rank returns the least height that a strategy can have, and its labels, in
// linear time. Nodes of weight 0 do not count towards the height, and may get
// the label height+1. A nil weight counts all nodes.
//
// This is optimal vertex ranking. Ranks count up from the last query, and two
// equal ranks need a higher one between them. A rank is visible from the top of
// a subtree if no higher one is on the way. With the visible ranks as the bits
// of a number, a smaller number is never worse for the rest of the tree. So each
// node takes the least rank that no child shows and that is above every rank
// that two children show. Ranks are at most log2(n)+1, so a word holds them.
func (t *Tree) Rank(weight []float64) (height int, label []int32) {
	n := t.Len()
	label = make([]int32, n)
	taken := make([]uint64, n) // bit 0 is set once two children clash
	for v := n - 1; v >= 0; v-- {
		visible := taken[v]
		if visible&1 != 0 || weight == nil || weight[v] > 0 {
			visible = (visible | 1) + 1
			label[v] = int32(bits.TrailingZeros64(visible))
			height = max(height, int(label[v]))
		}
		if v > 0 {
			taken[t.Parent[v]] = Combine(taken[t.Parent[v]], visible)
		}
	}
	for v, rank := range label {
		label[v] = int32(height) + 1 - rank
	}
	return height, label
}

// Combine returns the ranks that a node cannot take, given two sets of them from
// different children: those in either set, and all below one that is in both.
// The result does not fall when a or b rises.
func Combine(a, b uint64) uint64 { return a | b | (1<<bits.Len64(a&b) - 1) }
