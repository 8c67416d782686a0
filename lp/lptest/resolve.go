package lptest

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphcert/graphcert/internal/lpgen"
	"github.com/graphcert/graphcert/lp"
)

func cloneBasis(b *lp.Basis) *lp.Basis {
	if b == nil {
		return &lp.Basis{}
	}
	return &lp.Basis{Columns: slices.Clone(b.Columns), Rows: slices.Clone(b.Rows)}
}

// likeCold checks that Resolve from b agrees with Solve and leaves b alone.
func likeCold(s lp.Solver, p *lp.Problem, b *lp.Basis) (*lp.Solution, error) {
	cold, err := checked(s.Solve, p)
	if err != nil {
		return nil, err
	}
	hint := cloneBasis(b)
	warm, err := expect(from(s.(lp.Resolver), hint), p, cold.Status, cold.Objective)
	if !slices.Equal(hint.Columns, b.Columns) || !slices.Equal(hint.Rows, b.Rows) {
		err = errors.New("the solver changed the basis")
	}
	if err != nil {
		return nil, fmt.Errorf("%w\nfrom the basis %v", err, *b)
	}
	return warm, nil
}

// warmStart follows chains of edits, each solved from the last basis. An edit
// that leaves no optimum is undone, though its basis is kept.
func warmStart(s lp.Solver) error {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := lpgen.Solvable(seed, 8+rng.IntN(8), 8+rng.IntN(8))
		last, err := checked(s.Solve, p)
		for step := 0; step < 7 && err == nil; step++ {
			q, b := p.Clone(), cloneBasis(last.Basis)
			if step > 0 {
				edit(rng, q, b)
			}
			if last, err = likeCold(s, q, b); err == nil && last.Status == lp.Optimal {
				p = q
			}
		}
		if err != nil {
			return fmt.Errorf("seed %d: %w", seed, err)
		}
	}
	return nil
}

// edit makes one of the changes that [lp.Resolver] allows between solves.
func edit(rng *rand.Rand, p *lp.Problem, b *lp.Basis) {
	i, j := rng.IntN(len(p.Rows)), rng.IntN(len(p.Columns))
	r, c := &p.Rows[i], &p.Columns[j]
	small := func() float64 { return float64(rng.IntN(5) - 2) }
	interval := func() (lower, upper float64) {
		v, inf := float64(rng.IntN(2)), math.Inf(1)
		return []float64{-inf, v - 1, v}[rng.IntN(3)], []float64{v, v + 1, inf}[rng.IntN(3)]
	}
	switch rng.IntN(8) {
	case 0:
		c.Lower, c.Upper = interval()
	case 1:
		r.Lower, r.Upper = interval()
	case 2:
		c.Cost = small()
	case 3:
		for k := range r.Terms {
			r.Terms[k].Value = small()
		}
	case 4:
		for range 1 + rng.IntN(3) {
			lower, upper := interval()
			k := rng.Perm(len(p.Columns))
			p.AddRow(lower, upper, lp.Term{Column: k[0], Value: 1}, lp.Term{Column: k[1], Value: 1})
		}
	case 5:
		lower, upper := interval()
		r.Terms = append(r.Terms, lp.Term{Column: p.AddColumn(small(), lower, upper), Value: 1})
	case 6:
		p.Rows = slices.Delete(p.Rows, i, i+1)
		if i < len(b.Rows) {
			b.Rows = slices.Delete(b.Rows, i, i+1)
		}
	case 7:
		deleteColumn(p, j)
		if j < len(b.Columns) {
			b.Columns = slices.Delete(b.Columns, j, j+1)
		}
	}
}

func deleteColumn(p *lp.Problem, j int) {
	p.Columns = slices.Delete(p.Columns, j, j+1)
	for i := range p.Rows {
		r := &p.Rows[i]
		r.Terms = slices.DeleteFunc(r.Terms, func(t lp.Term) bool { return t.Column == j })
		for k := range r.Terms {
			if r.Terms[k].Column > j {
				r.Terms[k].Column--
			}
		}
	}
}

// garbageBasis offers bases that are singular, too long or short, rest at
// missing bounds, or hold values that are no status.
func garbageBasis(s lp.Solver) error {
	for seed := range uint64(240) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := lpgen.Random(seed, rng.IntN(12), rng.IntN(12))
		statuses := func(n int) []lp.BasisStatus {
			if rng.IntN(4) == 0 {
				n = rng.IntN(2*n + 2)
			}
			v := make([]lp.BasisStatus, n)
			for k := range v {
				v[k] = []lp.BasisStatus{
					lp.AtLower, lp.AtUpper, lp.AtZero, lp.Basic, lp.BasisStatus(rng.IntN(4)), lp.BasisStatus(rng.IntN(256)),
				}[seed%6]
			}
			return v
		}
		if _, err := likeCold(s, p, &lp.Basis{Columns: statuses(len(p.Columns)), Rows: statuses(len(p.Rows))}); err != nil {
			return fmt.Errorf("seed %d: %w", seed, err)
		}
	}
	return nil
}
