package heap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPopsLeastKey(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var h Min
	for round := range 50 {
		h.Reset()
		var held []item
		for step := int32(0); step < 300 || len(held) > 0; step++ {
			if step < 300 && (len(held) == 0 || rng.IntN(3) > 0) {
				next := item{float64(rng.IntN(1 + round)), step}
				h.Push(next.key, next.value)
				held = append(held, next)
			} else {
				key, value := h.Pop()
				i := slices.Index(held, item{key, value})
				if i < 0 || slices.ContainsFunc(held, func(other item) bool { return other.key < key }) {
					t.Fatalf("popped (%v, %d) from %v", key, value, held)
				}
				held = slices.Delete(held, i, i+1)
			}
			if h.Len() != len(held) {
				t.Fatalf("Len is %d, want %d", h.Len(), len(held))
			}
		}
	}
}

func TestResetKeepsMemory(t *testing.T) {
	var h Min
	refill := func() {
		h.Reset()
		for v := range int32(100) {
			h.Push(float64(-v), v)
		}
	}
	if allocs := testing.AllocsPerRun(5, refill); allocs != 0 || h.Len() != 100 {
		t.Errorf("%v allocations and %d items, want 0 and 100", allocs, h.Len())
	}
}
