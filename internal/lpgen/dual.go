package lpgen

import (
	"math"

	"github.com/graphcert/graphcert/lp"
)

// Dual returns the dual of the valid problem p. It has the other sense and the
// same optimum, a column for each finite bound of p (one for the two of an
// equality), and an equality for each column of p.
func Dual(p *lp.Problem) *lp.Problem {
	d := &lp.Problem{Maximize: !p.Maximize, Offset: p.Offset}
	for _, c := range p.Columns {
		d.AddRow(c.Cost, c.Cost)
	}
	inf := math.Inf(1)
	price := func(lower, upper float64, terms []lp.Term) {
		add := func(bound, from, to float64) {
			if math.IsInf(bound, 0) {
				return
			}
			k := d.AddColumn(bound, from, to)
			for _, t := range terms {
				d.Rows[t.Column].Terms = append(d.Rows[t.Column].Terms, lp.Term{Column: k, Value: t.Value})
			}
		}
		if lower == upper {
			add(lower, -inf, inf)
			return
		}
		if p.Maximize {
			lower, upper = upper, lower
		}
		add(lower, 0, inf)
		add(upper, -inf, 0)
	}
	for _, r := range p.Rows {
		price(r.Lower, r.Upper, r.Terms)
	}
	for j, c := range p.Columns {
		price(c.Lower, c.Upper, []lp.Term{{Column: j, Value: 1}})
	}
	return d
}
