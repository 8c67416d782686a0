// Package heap is the priority queue of the shortest-path searches.
package heap

// A Min is a 4-ary min-heap of int32 values by float64 key. A value may be in
// it several times: searches push again instead of lowering a key, and skip the
// stale copies. The zero value is empty.
type Min struct{ items []item }

type item struct {
	key   float64
	value int32
}

// Len returns the number of items.
func (h *Min) Len() int { return len(h.items) }

// Reset empties the heap and keeps its memory.
func (h *Min) Reset() { h.items = h.items[:0] }

// Push adds a value.
func (h *Min) Push(key float64, value int32) {
	h.items = append(h.items, item{})
	items := h.items
	i := len(items) - 1
	for i > 0 {
		parent := (i - 1) / 4
		if items[parent].key <= key {
			break
		}
		items[i] = items[parent]
		i = parent
	}
	items[i] = item{key, value}
}

// Pop removes an item of least key. The heap must not be empty.
func (h *Min) Pop() (key float64, value int32) {
	top, last := h.items[0], h.items[len(h.items)-1]
	h.items = h.items[:len(h.items)-1]
	items := h.items
	i := 0
	for child := 1; child < len(items); child = 4*i + 1 {
		best, least := child, items[child].key
		for c := child + 1; c < min(child+4, len(items)); c++ {
			if k := items[c].key; k < least {
				best, least = c, k
			}
		}
		if least >= last.key {
			break
		}
		items[i] = items[best]
		i = best
	}
	if i < len(items) {
		items[i] = last
	}
	return top.key, top.value
}
