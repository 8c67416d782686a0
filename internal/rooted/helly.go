package rooted

import "slices"

// Flatten turns a hub labeling into the depths of a strategy in which no node is
// deeper than it has hubs. hubs[v] lists distinct nodes, v among them, and is
// overwritten. If Flatten meets a node whose hubs cannot be part of a labeling,
// it returns that node and no depths. stop is polled, and its error returned.
//
// The hubs of a node span a subtree. Any two of these meet, so by the Helly
// property all share a node, and the top that comes last in preorder is one.
// Asking that node cuts every other off from at least one of its hubs, and the
// hubs that remain are a labeling of each piece.
func (t *Tree) Flatten(hubs [][]int32, stop func() error) (depth []int32, culprit int32, err error) {
	n := t.Len()
	jump := t.jumps()
	depth, top, choice := make([]int32, n), make([]int32, n), make([]int32, n)
	left := t.nodes()
	for round := int32(1); len(left) > 0; round++ {
		for _, v := range left {
			top[v], choice[v] = v, v
			if p := t.Parent[v]; p >= 0 && depth[p] == 0 {
				top[v] = top[p]
			}
		}
		for i, v := range left {
			if i%4096 == 0 {
				if err := stop(); err != nil {
					return nil, -1, err
				}
			}
			had := len(hubs[v])
			hubs[v] = slices.DeleteFunc(hubs[v], func(h int32) bool { return depth[h] != 0 || top[h] != top[v] })
			if round > 1 && len(hubs[v]) == had {
				return nil, v, nil
			}
			first, common := slices.Min(hubs[v]), slices.Max(hubs[v])
			for common > first {
				if jump[common] > first {
					common = jump[common]
				} else {
					common = t.Parent[common]
				}
			}
			choice[top[v]] = max(choice[top[v]], common)
		}
		left = slices.DeleteFunc(left, func(v int32) bool {
			if choice[top[v]] == v {
				depth[v] = round
			}
			return depth[v] != 0
		})
	}
	return depth, -1, nil
}

// jumps returns an ancestor of each node, at distances in the skew-binary
// pattern, so that any ancestor is O(log n) jumps and steps away.
func (t *Tree) jumps() []int32 {
	jump, level := make([]int32, t.Len()), make([]int32, t.Len())
	for v := 1; v < t.Len(); v++ {
		p := t.Parent[v]
		jump[v], level[v] = p, level[p]+1
		if j := jump[p]; level[p]-level[j] == level[j]-level[jump[j]] {
			jump[v] = jump[j]
		}
	}
	return jump
}
