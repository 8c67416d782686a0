// Package disjoint keeps a partition of 0..n-1 whose sets can be joined.
package disjoint

// Sets holds for each element another of its set, or itself if it leads the set.
type Sets []int32

// New returns n sets of one element each.
func New(n int) Sets {
	s := make(Sets, n)
	for v := range s {
		s[v] = int32(v)
	}
	return s
}

// Find returns the leader of v's set, in amortised logarithmic time.
func (s Sets) Find(v int) int {
	for int(s[v]) != v {
		s[v] = s[s[v]]
		v = int(s[v])
	}
	return v
}

// Union puts u's set under the leader of v's, and reports whether they were apart.
func (s Sets) Union(u, v int) bool {
	u, v = s.Find(u), s.Find(v)
	s[u] = int32(v)
	return u != v
}
