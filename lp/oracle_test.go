package lp_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/graphcert/graphcert/lp"
)

var inf = math.Inf(1)

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func times(a *big.Rat, x float64) *big.Rat { return new(big.Rat).Mul(a, rat(x)) }

func rats(v ...float64) []*big.Rat {
	out := make([]*big.Rat, len(v))
	for k, x := range v {
		out[k] = rat(x)
	}
	return out
}

func floats(v []*big.Rat) []float64 {
	out := make([]float64, len(v))
	for k, r := range v {
		out[k], _ = r.Float64()
	}
	return out
}

// dense returns the terms with the given nonzero values in columns 0, 1, ...
func dense(values ...float64) []lp.Term {
	var terms []lp.Term
	for j, v := range values {
		if v != 0 {
			terms = append(terms, lp.Term{Column: j, Value: v})
		}
	}
	return terms
}

// A palette is the magnitudes from which a random problem draws its numbers.
type palette []float64

var (
	integers = palette{0, 1, 1, 2, 3}
	decimals = palette{0, 0.1, 0.2, 0.3, 1, 0.7, 3e20}
	extremes = palette{0, 1, 0.1, 3e20, 1e300, 1e-300, 5e-324, math.MaxFloat64}
)

// paletteFor mixes the palettes, with few of the slow extreme problems.
func paletteFor(trial int) palette {
	switch {
	case trial%16 == 15:
		return extremes
	case trial%2 == 1:
		return decimals
	}
	return integers
}

func (c palette) draw(r *rand.Rand) float64 {
	return c[r.IntN(len(c))] * float64(1-2*r.IntN(2))
}

func (c palette) vector(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = c.draw(r)
	}
	return v
}

func (c palette) interval(r *rand.Rand) (lower, upper float64) {
	a, b := c.draw(r), c.draw(r)
	lower, upper = min(a, b), max(a, b)
	if r.IntN(3) == 0 {
		lower = -inf
	}
	if r.IntN(3) == 0 {
		upper = inf
	}
	return lower, upper
}

// problem returns a problem that is small enough for bruteForce.
func (c palette) problem(r *rand.Rand) *lp.Problem {
	p := &lp.Problem{Maximize: r.IntN(2) == 0, Offset: c.draw(r)}
	for range r.IntN(4) {
		lower, upper := c.interval(r)
		p.AddColumn(c.draw(r), lower, upper)
	}
	for range r.IntN(4) {
		var terms []lp.Term
		for _, j := range r.Perm(len(p.Columns)) {
			if r.IntN(4) > 0 {
				terms = append(terms, lp.Term{Column: j, Value: c.draw(r)})
			}
		}
		lower, upper := c.interval(r)
		p.AddRow(lower, upper, terms...)
	}
	return p
}

// A halfspace is its coefficients and then the number that their sum is at most.
type halfspace []*big.Rat

// bruteForce solves p by trying every vertex of its feasible set within a cube
// that is wider than any vertex of a problem from the palette is far.
func (c palette) bruteForce(p *lp.Problem) (lp.Status, *big.Rat) {
	width := uint(20)
	if slices.Contains(c, 1e300) {
		width = 6400
	} else if slices.Contains(c, 0.1) {
		width = 400
	}
	near, far := bestVertex(p, width), bestVertex(p, width+1)
	switch {
	case near == nil:
		return lp.Infeasible, nil
	case near.Cmp(far) != 0:
		return lp.Unbounded, nil
	}
	return lp.Optimal, near
}

func bestVertex(p *lp.Problem, width uint) (best *big.Rat) {
	n := len(p.Columns)
	var all []halfspace
	add := func(terms []lp.Term, lower, upper float64, missing *big.Rat) {
		for k, bound := range []float64{upper, -lower} {
			h := halfspace(rats(make([]float64, n+1)...))
			for _, t := range terms {
				h[t.Column] = rat(t.Value * float64(1-2*k))
			}
			if h[n] = missing; bound != inf {
				h[n] = rat(bound)
			}
			if h[n] != nil {
				all = append(all, h)
			}
		}
	}
	edge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), width))
	for j, c := range p.Columns {
		add([]lp.Term{{Column: j, Value: 1}}, c.Lower, c.Upper, edge)
	}
	for _, r := range p.Rows {
		add(r.Terms, r.Lower, r.Upper, nil)
	}
	// With integer rows, Cramer's rule needs no fractions.
	rows := make([][]*big.Int, len(all))
	for i, h := range all {
		longest := slices.MaxFunc(h, func(a, b *big.Rat) int { return a.Denom().Cmp(b.Denom()) }).Denom()
		for _, r := range h {
			v := new(big.Int).Quo(longest, r.Denom())
			rows[i] = append(rows[i], v.Mul(v, r.Num()))
		}
	}
	var choose func(from int, tight [][]*big.Int)
	choose = func(from int, tight [][]*big.Int) {
		if len(tight) < n {
			for i := from; i < len(rows); i++ {
				choose(i+1, append(tight, rows[i]))
			}
			return
		}
		if v := vertexValue(p, rows, tight); v != nil && (best == nil || v.Cmp(best) > 0 == p.Maximize) {
			best = v
		}
	}
	choose(0, nil)
	return best
}

// vertexValue returns the objective where the tight rows meet, or nil if that
// is not a single feasible point.
func vertexValue(p *lp.Problem, rows, tight [][]*big.Int) *big.Rat {
	n := len(tight)
	columns := []int{0, 1, 2}[:n]
	den := determinant(tight, columns)
	if den.Sign() == 0 {
		return nil
	}
	nums := make([]*big.Int, n)
	for j := range nums {
		columns[j] = n
		nums[j] = determinant(tight, columns)
		columns[j] = j
	}
	for _, row := range rows {
		slack := new(big.Int).Mul(row[n], den)
		for j, x := range nums {
			slack.Sub(slack, new(big.Int).Mul(row[j], x))
		}
		if slack.Sign()*den.Sign() < 0 {
			return nil
		}
	}
	value := rat(p.Offset)
	for j, x := range nums {
		value.Add(value, times(new(big.Rat).SetFrac(x, den), p.Columns[j].Cost))
	}
	return value
}

func determinant(rows [][]*big.Int, columns []int) *big.Int {
	if len(rows) == 0 {
		return big.NewInt(1)
	}
	sum := new(big.Int)
	for k, j := range columns {
		minor := determinant(rows[1:], slices.Concat(columns[:k], columns[k+1:]))
		if k%2 == 1 {
			minor.Neg(minor)
		}
		sum.Add(sum, minor.Mul(minor, rows[0][j]))
	}
	return sum
}

// plainBound is the textbook bound from y with the stated bounds alone, or nil
// if one that it needs is missing.
func plainBound(p *lp.Problem, y []*big.Rat) *big.Rat {
	total, reduced := rat(p.Offset), make([]*big.Rat, len(p.Columns))
	charge := func(price *big.Rat, lower, upper float64) bool {
		side := upper
		if price.Sign() > 0 != p.Maximize {
			side = lower
		}
		if math.IsInf(side, 0) {
			return price.Sign() == 0
		}
		total.Add(total, times(price, side))
		return true
	}
	for j, c := range p.Columns {
		reduced[j] = rat(c.Cost)
	}
	for i, r := range p.Rows {
		if !charge(y[i], r.Lower, r.Upper) {
			return nil
		}
		for _, t := range r.Terms {
			reduced[t.Column].Sub(reduced[t.Column], times(y[i], t.Value))
		}
	}
	for j, c := range p.Columns {
		if !charge(reduced[j], c.Lower, c.Upper) {
			return nil
		}
	}
	return total
}

// plainRay reports whether y proves that p is infeasible.
func plainRay(p *lp.Problem, y []*big.Rat) bool {
	q := p.Clone()
	q.Maximize, q.Offset = false, 0
	for j := range q.Columns {
		q.Columns[j].Cost = 0
	}
	bound := plainBound(q, y)
	return bound != nil && bound.Sign() > 0
}

// randomBasis returns any statuses, valid or not, and half the time nil.
func randomBasis(r *rand.Rand, p *lp.Problem) *lp.Basis {
	if r.IntN(2) == 0 {
		return nil
	}
	status := make([]lp.BasisStatus, len(p.Columns)+len(p.Rows))
	for k := range status {
		status[k] = lp.BasisStatus(r.IntN(5))
	}
	return &lp.Basis{Columns: status[:len(p.Columns)], Rows: status[len(p.Columns):]}
}

// spoil replaces some entries of v by NaN or an infinity.
func spoil(r *rand.Rand, v []float64) []float64 {
	for k := range v {
		if r.IntN(10) == 0 {
			v[k] = []float64{math.NaN(), inf, -inf}[r.IntN(3)]
		}
	}
	return v
}

// corner minimises x + y over 2x + y >= 1, x + 2y >= 1 and x, y >= 0. The point
// and the duals are all 1/3.
func corner() *lp.Problem {
	var p lp.Problem
	p.AddColumn(1, 0, inf)
	p.AddColumn(1, 0, inf)
	p.AddRow(1, inf, dense(2, 1)...)
	p.AddRow(1, inf, dense(1, 2)...)
	return &p
}

// clash asks of a free x that 0.1x >= 1 and 0.3x <= 1.
func clash() *lp.Problem {
	var p lp.Problem
	p.AddColumn(0, -inf, inf)
	p.AddRow(1, inf, dense(0.1)...)
	p.AddRow(-inf, 1, dense(0.3)...)
	return &p
}
