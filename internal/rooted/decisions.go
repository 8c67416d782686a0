package rooted

import "slices"

// Decisions is a decision tree. A query at Parent[v] that points to its
// neighbour Via[v] is followed by the query v. Both are -1 for the first query.
type Decisions struct {
	Parent, Via []int32
	Depth       []int32 // from 1
}

// Decide returns the strategy that asks the nodes in order of label, and those
// of equal label in order of tie, which may be nil. Neither may be negative. If
// a smaller label lies between any two equal ones, and labels start at 1, no
// depth exceeds its label.
//
// It puts the nodes back in reverse order. Each becomes the parent of the first
// queries of the pieces that it joins.
func (t *Tree) Decide(label, tie []int32) Decisions {
	n := t.Len()
	order := make([]int32, n)
	for v := range order {
		order[v] = int32(v)
	}
	order = SortedBy(SortedBy(order, tie), label)
	d := Decisions{slices.Repeat([]int32{-1}, n), slices.Repeat([]int32{-1}, n), make([]int32, n)}
	end := make([]int32, n) // of each subtree
	for v := int32(n) - 1; v >= 0; v-- {
		end[v] = max(end[v], v+1)
		if v > 0 {
			end[t.Parent[v]] = max(end[t.Parent[v]], end[v])
		}
	}
	leader := slices.Repeat([]int32{-1}, n)
	join := func(v, neighbor int32) {
		if neighbor < 0 || leader[neighbor] < 0 {
			return
		}
		u := neighbor
		for leader[u] != u {
			u, leader[u] = leader[u], v
		}
		leader[u], d.Parent[u], d.Via[u] = v, v, neighbor
	}
	for _, v := range slices.Backward(order) {
		leader[v] = v
		join(v, t.Parent[v])
		for child := v + 1; child < end[v]; child = end[child] {
			join(v, child)
		}
	}
	for _, v := range order {
		if d.Depth[v] = 1; d.Parent[v] >= 0 {
			d.Depth[v] += d.Depth[d.Parent[v]]
		}
	}
	return d
}

// SortedBy returns items stably sorted by their small keys, which are not
// negative, in linear time. With no keys it returns items itself.
func SortedBy(items, key []int32) []int32 {
	if len(key) == 0 {
		return items
	}
	start := make([]int32, slices.Max(key)+2)
	for _, v := range items {
		start[key[v]+1]++
	}
	for k := 1; k < len(start); k++ {
		start[k] += start[k-1]
	}
	sorted := make([]int32, len(items))
	for _, v := range items {
		sorted[start[key[v]]] = v
		start[key[v]]++
	}
	return sorted
}

// Renamed returns d with vertices of the graph in place of nodes.
func (t *Tree) Renamed(d Decisions) Decisions {
	n := t.Len()
	out := Decisions{make([]int32, n), make([]int32, n), make([]int32, n)}
	for node, v := range t.Vertex {
		out.Parent[v], out.Via[v], out.Depth[v] = -1, -1, d.Depth[node]
		if p := d.Parent[node]; p >= 0 {
			out.Parent[v], out.Via[v] = t.Vertex[p], t.Vertex[d.Via[node]]
		}
	}
	return out
}

// ByNode returns values, which is indexed by vertex, indexed by node.
func ByNode[T any](t *Tree, values []T) []T {
	if values == nil {
		return nil
	}
	out := make([]T, len(values))
	for node, v := range t.Vertex {
		out[node] = values[v]
	}
	return out
}
