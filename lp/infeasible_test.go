package lp_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphcert/graphcert/lp"
)

func TestProveInfeasibleMatchesBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for trial := range 2500 {
		c := paletteFor(trial)
		p := c.problem(r)
		status, _ := c.bruteForce(p)
		s := &lp.Solution{Status: lp.Infeasible, Ray: spoil(r, c.vector(r, len(p.Rows))), Basis: randomBasis(r, p)}
		ray, err := lp.ProveInfeasible(context.Background(), p, s)
		if status != lp.Infeasible {
			if ray != nil || !errors.Is(err, lp.ErrUnproved) {
				t.Fatalf("%+v is %v, but ProveInfeasible gives %v, %v", p, status, ray, err)
			}
		} else if err != nil || !plainRay(p, ray) {
			t.Fatalf("trial %d: %+v: got %v, %v", trial, p, ray, err)
		}
	}
}

func TestProveInfeasibleKeepsAGoodRay(t *testing.T) {
	good := []float64{0.3, -0.1}
	ray, err := lp.ProveInfeasible(context.Background(), clash(), &lp.Solution{Status: lp.Infeasible, Ray: good})
	if err != nil || !slices.Equal(floats(ray), good) {
		t.Errorf("got %v, %v, want %v", ray, err, good)
	}
}

func TestProveInfeasibleStopsWhenCancelled(t *testing.T) {
	// The extra row is the rounded sum of the others, with another right side.
	p, s := square(16)
	sum := make([]float64, len(p.Columns))
	for _, r := range p.Rows {
		for _, t := range r.Terms {
			sum[t.Column] += t.Value
		}
	}
	p.AddRow(0, 0, dense(sum...)...)
	s.Status, s.Ray = lp.Infeasible, append(slices.Repeat([]float64{1}, 16), -1)
	s.Basis.Rows = append(s.Basis.Rows, lp.Basic)
	for _, s.Basis = range []*lp.Basis{s.Basis, nil} {
		cancelEverywhere(t, func(ctx context.Context) error {
			_, err := lp.ProveInfeasible(ctx, p, s)
			return err
		})
	}
}
