package lpgen

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/graphcert/graphcert/lp"
)

func TestSizes(t *testing.T) {
	for _, c := range []struct {
		p           *lp.Problem
		least, most int
	}{
		{MultiwayCut(1, 6, 3), 219, 219},
		{MultiwayCut(1, 30, 5), 9605, 9605},
		{HubLabeling(1, 30), 4500, 5500},
		{HubLabeling(1, 60), 23000, 29000},
	} {
		if n := len(c.p.Rows); n < c.least || n > c.most {
			t.Errorf("%s has %d rows, want %d to %d", c.p.Name, n, c.least, c.most)
		}
	}
}

func TestValidAndRepeatable(t *testing.T) {
	for seed := range uint64(100) {
		generate := func() []*lp.Problem {
			m, n := int(seed%7), int(seed%5)
			return []*lp.Problem{Random(seed, m, n), Solvable(seed, m, n), Dual(Random(seed, m, n)), MultiwayCut(seed, 2, n), HubLabeling(seed, n)}
		}
		problems := generate()
		for _, p := range problems {
			if err := p.Validate(); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		if !cmp.Equal(problems, generate()) {
			t.Fatalf("seed %d gives different problems", seed)
		}
	}
}

func TestDual(t *testing.T) {
	inf := math.Inf(1)
	p := &lp.Problem{Offset: 7}
	p.AddRow(4, inf, lp.Term{Column: p.AddColumn(3, -inf, 5), Value: 2})
	want := &lp.Problem{Maximize: true, Offset: 7}
	want.AddRow(3, 3, lp.Term{Column: want.AddColumn(4, 0, inf), Value: 2}, plus(want.AddColumn(5, -inf, 0)))
	if diff := cmp.Diff(want, Dual(p)); diff != "" {
		t.Error(diff)
	}
}
