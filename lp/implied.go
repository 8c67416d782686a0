package lp

import (
	"math"

	"github.com/graphcert/graphcert/internal/exact"
)

// An end is one bound of one column: 2j for the lower and 2j+1 for the upper.
// e^1 is the opposite end.
type end int

func endOf(column int, upper bool) end {
	if upper {
		return end(2*column + 1)
	}
	return end(2 * column)
}

func (e end) column() int { return int(e / 2) }

// A box holds for each end a limit that every feasible point obeys: at an upper
// end a limit from above on x, and at a lower end one on -x.
type box []float64

// at returns the bound on x at e.
func (b box) at(e end) float64 {
	if e&1 == 0 {
		return -b[e]
	}
	return b[e]
}

// A halfRow is the inequality sign * (sum of terms) <= limit.
type halfRow struct {
	terms       []Term
	sign, limit float64
}

// half returns the upper side of row h/2 for an even h, and the lower for an odd.
func (p *Problem) half(h int) halfRow {
	r := &p.Rows[h/2]
	if h%2 == 0 {
		return halfRow{r.Terms, 1, r.Upper}
	}
	return halfRow{r.Terms, -1, -r.Lower}
}

// limits returns the end of t's column that h can bound. The opposite end is
// the one at which t is least.
func (h halfRow) limits(t Term) end { return endOf(t.Column, t.Value > 0 == (h.sign > 0)) }

// impliedBounds returns the column bounds of p, with as many of the wanted ends
// made finite as propagation through single rows can. It takes linear time.
func impliedBounds(p *Problem, wanted []end) box {
	b := make(box, 2*len(p.Columns))
	for j := range p.Columns {
		b[2*j], b[2*j+1] = -p.Columns[j].Lower, p.Columns[j].Upper
	}
	open := make([]bool, len(b))
	for _, e := range wanted {
		open[e] = true
	}
	// One row with the stated bounds of the other columns is usually enough.
	found := 0
	for h := range 2 * len(p.Rows) {
		b.tighten(p.half(h), open, func(end) { found++ })
	}
	if found < len(wanted) {
		b.propagate(p)
	}
	return b
}

// propagate fills every infinite end that a chain of rows bounds. A half row is
// visited when one of its terms has no least value, and again when all have.
func (b box) propagate(p *Problem) {
	open := make([]bool, len(b))
	for e, limit := range b {
		open[e] = !finite(limit)
	}
	type waiter struct{ half, next int }
	var waiters []waiter
	first := make([]int, len(b)) // of the waiters for each end, counted from 1
	lacks := make([]int, 2*len(p.Rows))
	var queue []int
	for h := range lacks {
		row := p.half(h)
		if !finite(row.limit) {
			continue
		}
		for _, t := range row.terms {
			if e := row.limits(t) ^ 1; t.Value != 0 && open[e] {
				waiters = append(waiters, waiter{h, first[e]})
				first[e] = len(waiters)
				lacks[h]++
			}
		}
		if lacks[h] <= 1 {
			queue = append(queue, h)
		}
	}
	for k := 0; k < len(queue); k++ {
		b.tighten(p.half(queue[k]), open, func(e end) {
			for w := first[e]; w != 0; w = waiters[w-1].next {
				h := waiters[w-1].half
				if lacks[h]--; lacks[h] <= 1 {
					queue = append(queue, h)
				}
			}
		})
	}
}

// tighten lowers the limit at each open end that h bounds, rounding outwards,
// and calls found for each that was infinite.
func (b box) tighten(h halfRow, open []bool, found func(end)) {
	if !finite(h.limit) {
		return
	}
	useful, endless := false, -1 // endless is the one term that has no least value
	for k, t := range h.terms {
		if t.Value == 0 {
			continue
		}
		e := h.limits(t)
		useful = useful || open[e]
		if !finite(b[e^1]) {
			if endless >= 0 {
				return
			}
			endless = k
		}
	}
	if !useful {
		return
	}
	var slack exact.Sum // the limit less the least value of the other terms
	slack.Add(h.limit)
	for k, t := range h.terms {
		if least := b[h.limits(t)^1]; k != endless && t.Value != 0 && least != 0 {
			slack.AddProduct(math.Abs(t.Value), least)
		}
	}
	rounded := slack.Ceil()
	for k, t := range h.terms {
		e, size := h.limits(t), math.Abs(t.Value)
		if size == 0 || !open[e] || endless >= 0 && k != endless {
			continue
		}
		room := rounded
		if k != endless && b[e^1] != 0 {
			slack.AddProduct(-size, b[e^1])
			room = slack.Ceil()
			slack.AddProduct(size, b[e^1])
		}
		if !finite(room) {
			continue
		}
		if limit, old := exact.CeilQuotient(room, size), b[e]; limit < old {
			if b[e] = limit; !finite(old) {
				found(e)
			}
		}
	}
}
