package lp_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphcert/graphcert/lp"
)

// The solution here is noise, so exact pivots must do all the work, and on a
// problem without an optimum it is a lie.
func TestRecoverMatchesBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for trial := range 2500 {
		c := paletteFor(trial)
		p := c.problem(r)
		status, want := c.bruteForce(p)
		o, err := lp.Recover(context.Background(), p, &lp.Solution{
			Status: lp.Optimal, Basis: randomBasis(r, p),
			X: spoil(r, c.vector(r, len(p.Columns))), Duals: spoil(r, c.vector(r, len(p.Rows))),
		})
		if status != lp.Optimal {
			if o != nil || !errors.Is(err, lp.ErrUnproved) {
				t.Fatalf("%+v is %v, but Recover gives %v, %v", p, status, o, err)
			}
			continue
		}
		if err != nil || o.Objective.Cmp(want) != 0 || o.Verify(p) != nil {
			t.Fatalf("trial %d: %+v: got %v, %v, want %v", trial, p, o, err, want)
		}
	}
}

// square returns n dense equations in n free columns, and a solution that is
// right in nothing but its basis.
func square(n int) (*lp.Problem, *lp.Solution) {
	r := rand.New(rand.NewPCG(6, 6))
	var p lp.Problem
	for range n {
		p.AddColumn(r.Float64(), -inf, inf)
		values := make([]float64, n)
		for j := range values {
			values[j] = r.Float64()
		}
		p.AddRow(1, 1, dense(values...)...)
	}
	basis := &lp.Basis{Columns: slices.Repeat([]lp.BasisStatus{lp.Basic}, n), Rows: make([]lp.BasisStatus, n)}
	return &p, &lp.Solution{Status: lp.Optimal, X: make([]float64, n), Duals: make([]float64, n), Basis: basis}
}

// A fuse is a context that is cancelled once it has been asked a number of times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

// cancelEverywhere cancels the search at each of its looks at the context.
func cancelEverywhere(t *testing.T, search func(context.Context) error) {
	t.Helper()
	for looks := 0; ; looks++ {
		ctx := &fuse{context.Background(), looks}
		err := search(ctx)
		if ctx.left >= 0 {
			if err != nil || looks < 5 {
				t.Errorf("the whole search looks %d times and ends with %v", looks, err)
			}
			return
		}
		if !errors.Is(err, context.Canceled) || errors.Is(err, lp.ErrUnproved) {
			t.Fatalf("cancelled at look %d: %v", looks, err)
		}
	}
}

func TestRecoverStopsWhenCancelled(t *testing.T) {
	p, s := square(16)
	for _, s.Basis = range []*lp.Basis{s.Basis, nil} {
		cancelEverywhere(t, func(ctx context.Context) error {
			_, err := lp.Recover(ctx, p, s)
			return err
		})
	}
}

func TestRecoverLimitsItsWork(t *testing.T) {
	p, s := square(12)
	for work := int64(1); ; work += 1 + work/4 {
		o, err := lp.RecoverWithin(context.Background(), p, s, work)
		if err == nil {
			if err := o.Verify(p); err != nil || work < 1e5 {
				t.Errorf("done within %d: %v", work, err)
			}
			return
		}
		if o != nil || !errors.Is(err, lp.ErrUnproved) || work > 1e9 {
			t.Fatalf("within %d: %v, %v", work, o, err)
		}
	}
}

func TestRecoverSharesNoMemory(t *testing.T) {
	p := corner()
	p.AddColumn(1, 0, 1)
	p.AddColumn(1, 0, 1)
	solution := func() *lp.Solution {
		return &lp.Solution{Status: lp.Optimal, X: []float64{0.3333333333, 0.3333333334, 0, 0}, Duals: []float64{1.0 / 3, inf}}
	}
	before, s := p.Clone(), solution()
	o, err := lp.Recover(context.Background(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(p, before) || !reflect.DeepEqual(s, solution()) {
		t.Error("an argument was changed")
	}
	if o.X[2].SetInt64(5); o.X[3].Sign() != 0 || o.X[0].Cmp(big.NewRat(1, 3)) != 0 {
		t.Errorf("X = %v after a change to X[2]", o.X)
	}
}

func TestSearchesRejectBadInput(t *testing.T) {
	two := []float64{0, 0}
	for _, c := range []struct {
		reason string
		p      *lp.Problem
		spoil  func(*lp.Solution) *lp.Solution
		want   error
	}{
		{"no problem", nil, func(s *lp.Solution) *lp.Solution { return s }, lp.ErrInvalid},
		{"no solution", corner(), func(*lp.Solution) *lp.Solution { return nil }, lp.ErrCertificate},
		{"another status", corner(), func(s *lp.Solution) *lp.Solution { s.Status = lp.Unbounded; return s }, lp.ErrCertificate},
		{"short vectors", corner(), func(s *lp.Solution) *lp.Solution { s.X, s.Ray = nil, nil; return s }, lp.ErrCertificate},
		{"long vectors", corner(), func(s *lp.Solution) *lp.Solution { s.Duals, s.Ray = make([]float64, 3), make([]float64, 3); return s }, lp.ErrCertificate},
		{"a short basis", corner(), func(s *lp.Solution) *lp.Solution { s.Basis = &lp.Basis{}; return s }, lp.ErrCertificate},
	} {
		if o, err := lp.Recover(context.Background(), c.p, c.spoil(&lp.Solution{Status: lp.Optimal, X: two, Duals: two})); o != nil || !errors.Is(err, c.want) {
			t.Errorf("%s: Recover = %v, %v, want %v", c.reason, o, err, c.want)
		}
		if ray, err := lp.ProveInfeasible(context.Background(), c.p, c.spoil(&lp.Solution{Status: lp.Infeasible, Ray: two})); ray != nil || !errors.Is(err, c.want) {
			t.Errorf("%s: ProveInfeasible = %v, %v, want %v", c.reason, ray, err, c.want)
		}
	}
}
