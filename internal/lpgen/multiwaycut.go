package lpgen

import (
	"fmt"
	"math"

	"github.com/graphcert/graphcert/lp"
)

// MultiwayCut returns the Călinescu-Karloff-Rabani relaxation of multiway cut
// on a side-by-side grid with k random terminals and weights from 1 to 10. It
// has side² + 2k·side·(side-1) + k rows: 219 for side 6 and k = 3, and 9,605 for
// side 30 and k = 5. The grid must have at least k vertices.
//
// Each vertex is a point of the k-simplex and each terminal a corner. An edge
// costs its weight times the sum of the positive parts of the differences of
// its ends, which is half their l1 distance.
func MultiwayCut(seed uint64, side, k int) *lp.Problem {
	rng := newRand(seed)
	p := &lp.Problem{Name: fmt.Sprintf("ckr%d", side)}
	inf := math.Inf(1)
	for range side * side {
		shares := make([]lp.Term, k)
		for i := range shares {
			shares[i] = plus(p.AddColumn(0, 0, inf))
		}
		p.AddRow(1, 1, shares...)
	}
	for i, v := range rng.Perm(side * side)[:k] {
		p.AddRow(1, 1, plus(v*k+i))
	}
	edge := func(u, v int) {
		weight := float64(1 + rng.IntN(10))
		for i := range k {
			p.AddRow(0, inf, plus(p.AddColumn(weight, 0, inf)), minus(u*k+i), plus(v*k+i))
		}
	}
	for v := range side * side {
		if v%side+1 < side {
			edge(v, v+1)
		}
		if v/side+1 < side {
			edge(v, v+side)
		}
	}
	return p
}

func plus(column int) lp.Term  { return lp.Term{Column: column, Value: 1} }
func minus(column int) lp.Term { return lp.Term{Column: column, Value: -1} }
