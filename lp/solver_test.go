package lp_test

import (
	"context"
	"testing"

	"github.com/graphcert/graphcert/lp"
)

// A cold solver, and a warm one, return the basis that they were started from.
type (
	cold struct{}
	warm struct{ cold }
)

func (cold) Solve(context.Context, *lp.Problem) (*lp.Solution, error) {
	return &lp.Solution{Iterations: 1}, nil
}

func (warm) Resolve(_ context.Context, _ *lp.Problem, from *lp.Basis) (*lp.Solution, error) {
	return &lp.Solution{Basis: from}, nil
}

func TestResolveFallsBackToSolve(t *testing.T) {
	basis := &lp.Basis{}
	for _, c := range []struct {
		reason     string
		solver     lp.Solver
		from, want *lp.Basis
	}{
		{"a resolver with a basis", warm{}, basis, basis},
		{"a resolver without one", warm{}, nil, nil},
		{"a plain solver", cold{}, basis, nil},
	} {
		s, err := lp.Resolve(context.Background(), c.solver, corner(), c.from)
		if err != nil || s.Basis != c.want || s.Iterations == 1 != (c.want == nil) {
			t.Errorf("%s: got %+v, %v", c.reason, s, err)
		}
	}
}

func TestStatusString(t *testing.T) {
	for status, want := range map[lp.Status]string{
		0: "Status(0)", lp.Optimal: "optimal", lp.Infeasible: "infeasible", lp.Unbounded: "unbounded",
	} {
		if got := status.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
