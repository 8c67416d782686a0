package lp_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/graphcert/graphcert/internal/exact"
	"github.com/graphcert/graphcert/lp"
)

// usable returns the duals as Bound counts them.
func usable(p *lp.Problem, duals []float64) []*big.Rat {
	y := rats(make([]float64, len(duals))...)
	for i, r := range p.Rows {
		side := r.Upper
		if duals[i] > 0 != p.Maximize {
			side = r.Lower
		}
		if exact.Finite(duals[i]) && exact.Finite(side) {
			y[i] = rat(duals[i])
		}
	}
	return y
}

// beyond reports whether bound claims more than the optimum of p allows.
func beyond(p *lp.Problem, bound, optimum *big.Rat) bool {
	c := bound.Cmp(optimum)
	return c != 0 && c > 0 != p.Maximize
}

func TestBoundIsValidForAnyDuals(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	implied := 0
	for trial := range 1500 {
		c := paletteFor(trial)
		p := c.problem(r)
		status, optimum := c.bruteForce(p)
		for k := range 12 {
			duals := spoil(r, []palette{integers, decimals, extremes}[k%3].vector(r, len(p.Rows)))
			b, err := lp.Bound(p, duals)
			if err != nil {
				t.Fatal(err)
			}
			plain := plainBound(p, usable(p, duals))
			if plain != nil && (!b.Finite() || b.Exact.Cmp(plain) != 0) {
				t.Fatalf("%+v with %v: bound %v, want %v", p, duals, b.Exact, plain)
			}
			round, want := exact.Floor, -inf
			if p.Maximize {
				round, want = exact.Ceil, inf
			}
			if b.Finite() {
				want = round(b.Exact)
				if status == lp.Unbounded || status == lp.Optimal && beyond(p, b.Exact, optimum) {
					t.Fatalf("%+v with %v: bound %v, but it is %v at %v", p, duals, b.Exact, status, optimum)
				}
				if plain == nil && status == lp.Optimal {
					implied++
				}
			}
			if b.Value != want {
				t.Fatalf("%v is rounded to %v, want %v", b.Exact, b.Value, want)
			}
		}
	}
	if implied < 300 {
		t.Errorf("only %d bounds rest on implied column bounds", implied)
	}
}

func TestBoundUsesImpliedBounds(t *testing.T) {
	// Each problem maximises its first column, and all duals are 0.
	build := func(columns int, lower float64, rows ...lp.Row) *lp.Problem {
		p := &lp.Problem{Maximize: true, Rows: rows}
		for range columns {
			p.AddColumn(0, lower, inf)
		}
		p.Columns[0].Cost = 1
		return p
	}
	atMost := func(upper float64, values ...float64) lp.Row {
		return lp.Row{Lower: -inf, Upper: upper, Terms: dense(values...)}
	}
	chain := build(20000, -inf)
	for j := range len(chain.Columns) - 1 {
		chain.AddRow(-1, inf, lp.Term{Column: j, Value: -1}, lp.Term{Column: j + 1, Value: 1})
	}
	chain.Columns[len(chain.Columns)-1].Upper = 1
	for _, c := range []struct {
		reason string
		p      *lp.Problem
		want   float64
	}{
		{"one row", build(2, 0, atMost(1, 1, 1)), 1},
		{"the tighter of two rows", build(2, 0, atMost(5, 1, 1), atMost(4, 2, 1)), 2},
		{"the column's own bound is left out", build(2, -3, atMost(1, 1, 1)), 4},
		{"a third is rounded up", build(1, 0, atMost(1, 3)), math.Nextafter(1.0/3, 1)},
		{"a long chain against the order of the rows", chain, 20000},
		{"two free columns", build(2, -inf, atMost(1, 1, 1)), inf},
		{"a cycle bounds nothing", build(2, 0, atMost(0, 1, -1), atMost(0, -1, 1)), inf},
		{"the implied bound overflows", build(1, 0, atMost(1e300, 1e-300)), inf},
	} {
		b, err := lp.Bound(c.p, make([]float64, len(c.p.Rows)))
		if err != nil || b.Value != c.want || b.Finite() != (c.want != inf) {
			t.Errorf("%s: got %v, %v, want %v", c.reason, b.Value, err, c.want)
		}
	}
}

func TestBoundUsesTheObjective(t *testing.T) {
	// No row bounds a column from above, and both reduced costs are just below 0.
	for _, sense := range []float64{1, -1} {
		p := corner()
		p.Maximize, p.Offset = sense < 0, 5*sense
		p.Columns[0].Cost, p.Columns[1].Cost = sense, sense
		y := sense * math.Nextafter(1.0/3, 1)
		b, err := lp.Bound(p, []float64{y, y})
		if err != nil || !b.Finite() || beyond(p, b.Exact, times(big.NewRat(17, 3), sense)) || sense*b.Value < 17.0/3-1e-14 {
			t.Errorf("sense %v: got %v, %v, want nearly 17/3", sense, b, err)
		}
	}
}

func TestBoundKeepsWhatRoundingLoses(t *testing.T) {
	var p lp.Problem
	p.AddColumn(3e20, 1, 1)
	p.AddColumn(-0.1, 0, 1)
	b, err := lp.Bound(&p, nil)
	if want := new(big.Rat).Sub(rat(3e20), rat(0.1)); err != nil || b.Exact.Cmp(want) != 0 || b.Value != math.Nextafter(3e20, 0) {
		t.Errorf("got %v, %v, want just below 3e20", b, err)
	}
}

func TestBoundRejectsBadInput(t *testing.T) {
	for _, c := range []struct {
		p     *lp.Problem
		duals []float64
		want  error
	}{
		{nil, nil, lp.ErrInvalid},
		{&lp.Problem{Offset: inf}, nil, lp.ErrInvalid},
		{corner(), nil, lp.ErrCertificate},
		{corner(), []float64{0, 0, 0}, lp.ErrCertificate},
	} {
		if b, err := lp.Bound(c.p, c.duals); !errors.Is(err, c.want) || b.Finite() || !math.IsNaN(b.Value) {
			t.Errorf("got %v, %v, want %v", b, err, c.want)
		}
	}
}

// BenchmarkBound sets Bound beside the same sum in plain floating point, on
// 160,000 nonzeros with every dual in use.
func BenchmarkBound(b *testing.B) {
	for _, kind := range []string{"unit", "decimal", "implied"} {
		r := rand.New(rand.NewPCG(2, 2))
		var p lp.Problem
		const n = 20000
		for range n {
			p.AddColumn(float64(r.IntN(10)), 0, 1)
		}
		duals := make([]float64, n)
		for i := range duals {
			terms, first := make([]lp.Term, 8), r.IntN(n)
			for k := range terms {
				terms[k] = lp.Term{Column: (first + k*1009) % n, Value: 1}
				if kind == "decimal" {
					terms[k].Value = r.Float64()
				}
			}
			p.AddRow(1, 4, terms...)
			duals[i] = r.Float64()
			if kind == "implied" {
				p.Columns[first].Upper = inf
			}
		}
		b.Run(kind+"/exact", func(b *testing.B) {
			b.ReportAllocs()
			for range b.N {
				if bound, err := lp.Bound(&p, duals); err != nil || !bound.Finite() {
					b.Fatal(bound, err)
				}
			}
		})
		b.Run(kind+"/float", func(b *testing.B) {
			for range b.N {
				if math.IsNaN(floatBound(&p, duals)) {
					b.Fatal("no bound")
				}
			}
		})
	}
}

func floatBound(p *lp.Problem, duals []float64) (total float64) {
	combined := make([]float64, len(p.Columns))
	for i, r := range p.Rows {
		total += duals[i] * r.Lower
		for _, t := range r.Terms {
			combined[t.Column] += duals[i] * t.Value
		}
	}
	for j, c := range p.Columns {
		if d := c.Cost - combined[j]; d < 0 {
			total += d * c.Upper
		}
	}
	return total
}
