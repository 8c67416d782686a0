package lp_test

import (
	"encoding/json"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/graphcert/graphcert/lp"
)

func cornerOptimum() *lp.Optimum {
	thirds := func() []*big.Rat { return []*big.Rat{big.NewRat(1, 3), big.NewRat(1, 3)} }
	return &lp.Optimum{Objective: big.NewRat(2, 3), X: thirds(), Duals: thirds()}
}

func TestOptimumSurvivesJSON(t *testing.T) {
	data, err := json.Marshal(cornerOptimum())
	if err != nil {
		t.Fatal(err)
	}
	var o lp.Optimum
	if err := json.Unmarshal(data, &o); err != nil {
		t.Fatal(err)
	}
	if err := o.Verify(corner()); err != nil {
		t.Errorf("%s: %v", data, err)
	}
}

func TestOptimumRejectsForgeries(t *testing.T) {
	for reason, forge := range map[string]func(*lp.Optimum, *lp.Problem){
		"an objective off by 5e-324": func(o *lp.Optimum, _ *lp.Problem) { o.Objective.Add(o.Objective, rat(5e-324)) },
		"a worse point":              func(o *lp.Optimum, _ *lp.Problem) { o.X, o.Objective = rats(1, 0), rat(1) },
		"a weaker bound":             func(o *lp.Optimum, _ *lp.Problem) { o.Duals, o.Objective = rats(0, 0), rat(0) },
		"an infeasible point": func(o *lp.Optimum, _ *lp.Problem) {
			*o = lp.Optimum{Objective: rat(0), X: rats(0, 0), Duals: rats(0, 0)}
		},
		"infeasible duals": func(o *lp.Optimum, _ *lp.Problem) {
			*o = lp.Optimum{Objective: rat(1), X: rats(1, 0), Duals: rats(0, 1)}
		},
		"a dual of the wrong sign": func(o *lp.Optimum, _ *lp.Problem) {
			*o = lp.Optimum{Objective: rat(1), X: rats(1, 0), Duals: rats(-1, 2)}
		},
		"rounded thirds":       func(o *lp.Optimum, _ *lp.Problem) { o.X = rats(floats(o.X)...) },
		"a nil objective":      func(o *lp.Optimum, _ *lp.Problem) { o.Objective = nil },
		"a nil value":          func(o *lp.Optimum, _ *lp.Problem) { o.X[1] = nil },
		"a nil dual":           func(o *lp.Optimum, _ *lp.Problem) { o.Duals[1] = nil },
		"a short point":        func(o *lp.Optimum, _ *lp.Problem) { o.X = o.X[:1] },
		"a dual too many":      func(o *lp.Optimum, _ *lp.Problem) { o.Duals = append(o.Duals, rat(0)) },
		"the other sense":      func(_ *lp.Optimum, p *lp.Problem) { p.Maximize = true },
		"another offset":       func(_ *lp.Optimum, p *lp.Problem) { p.Offset = 5e-324 },
		"a column bound below": func(_ *lp.Optimum, p *lp.Problem) { p.Columns[0].Upper = 1.0 / 3 },
		"a column bound above": func(_ *lp.Optimum, p *lp.Problem) { p.Columns[0].Lower = 0.34 },
		"a violated upper row bound": func(o *lp.Optimum, p *lp.Problem) {
			p.AddRow(-inf, 0.3, dense(1)...)
			o.Duals = append(o.Duals, rat(0))
		},
	} {
		o, p := cornerOptimum(), corner()
		forge(o, p)
		if err := o.Verify(p); !errors.Is(err, lp.ErrCertificate) {
			t.Errorf("%s: got %v", reason, err)
		}
	}
	if err := (*lp.Optimum)(nil).Verify(corner()); !errors.Is(err, lp.ErrCertificate) {
		t.Errorf("a nil optimum: got %v", err)
	}
	if err := cornerOptimum().Verify(nil); !errors.Is(err, lp.ErrInvalid) {
		t.Errorf("a nil problem: got %v", err)
	}
}

// plainValue returns the objective at x, and whether x is feasible.
func plainValue(p *lp.Problem, x []*big.Rat) (value *big.Rat, feasible bool) {
	within := func(v *big.Rat, lower, upper float64) bool {
		return (lower == -inf || v.Cmp(rat(lower)) >= 0) && (upper == inf || v.Cmp(rat(upper)) <= 0)
	}
	value, feasible = rat(p.Offset), true
	for j, c := range p.Columns {
		value.Add(value, times(x[j], c.Cost))
		feasible = feasible && within(x[j], c.Lower, c.Upper)
	}
	for _, r := range p.Rows {
		sum := new(big.Rat)
		for _, t := range r.Terms {
			sum.Add(sum, times(x[t.Column], t.Value))
		}
		feasible = feasible && within(sum, r.Lower, r.Upper)
	}
	return value, feasible
}

func TestOptimumVerifyMatchesPlainArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	accepted := 0
	for trial := range 3000 {
		c := paletteFor(trial)
		p := c.problem(r)
		for range 10 {
			o := lp.Optimum{X: rats(c.vector(r, len(p.Columns))...), Duals: rats(c.vector(r, len(p.Rows))...)}
			value, feasible := plainValue(p, o.X)
			bound := plainBound(p, o.Duals)
			if o.Objective = value; bound != nil && r.IntN(2) == 0 {
				o.Objective = bound
			}
			want := feasible && bound != nil && bound.Cmp(value) == 0
			if err := o.Verify(p); err == nil != want {
				t.Fatalf("%+v with %v: %v, but its validity is %v", p, o, err, want)
			}
			if want && len(p.Rows) > 0 && len(p.Columns) > 0 {
				accepted++
			}
		}
	}
	if accepted < 50 {
		t.Errorf("only %d points were optimal", accepted)
	}
}
