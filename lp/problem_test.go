package lp_test

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/lp"
)

func TestValidateNamesTheFault(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		spoil func(*lp.Problem)
		want  string
	}{
		{func(p *lp.Problem) { p.Offset = nan }, "offset"},
		{func(p *lp.Problem) { p.Columns[1].Cost = -inf }, "column 1 has the cost -Inf"},
		{func(p *lp.Problem) { p.Columns[0].Upper = -1 }, "column 0 has the bounds [0, -1]"},
		{func(p *lp.Problem) { p.Columns[0].Lower = inf }, "column 0 has the bounds"},
		{func(p *lp.Problem) { p.Columns[1] = lp.Column{Name: "flow", Lower: nan} }, `column 1 ("flow")`},
		{func(p *lp.Problem) { p.AddRow(-inf, -inf) }, "row 2 has the bounds"},
		{func(p *lp.Problem) { p.Rows[1].Upper = nan }, "row 1 has the bounds"},
		{func(p *lp.Problem) { p.Rows[1].Terms[0].Column = 2 }, "row 1 has a term in column 2"},
		{func(p *lp.Problem) { p.Rows[1].Terms[0].Column = -1 }, "row 1 has a term in column -1"},
		{func(p *lp.Problem) { p.Rows[0].Terms[0].Column = 1 }, "row 0 has two terms in column 1"},
		{func(p *lp.Problem) { p.Rows[0].Terms[1].Value = inf }, "row 0 has the value +Inf"},
	} {
		p := corner()
		c.spoil(p)
		if err := p.Validate(); !errors.Is(err, lp.ErrInvalid) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if err := (*lp.Problem)(nil).Validate(); !errors.Is(err, lp.ErrInvalid) {
		t.Errorf("a nil problem: %v", err)
	}
}

func TestValidateAcceptsEdgeCases(t *testing.T) {
	for reason, p := range map[string]*lp.Problem{
		"the zero value":    {},
		"an empty row":      {Rows: []lp.Row{{Lower: 1, Upper: 2}}},
		"no bounds at all":  {Columns: []lp.Column{{Lower: -inf, Upper: inf}}, Rows: []lp.Row{{Lower: -inf, Upper: inf}}},
		"a term of value 0": {Columns: []lp.Column{{}}, Rows: []lp.Row{{Terms: []lp.Term{{}}}}},
	} {
		if err := p.Validate(); err != nil {
			t.Errorf("%s: %v", reason, err)
		}
	}
}

func TestAddReturnsIndicesAndCopiesTerms(t *testing.T) {
	p, terms := corner(), dense(0, 0, 5)
	j, i := p.AddColumn(1, 2, 3), p.AddRow(4, 6, terms...)
	terms[0].Value = 7
	if j != 2 || p.Columns[2] != (lp.Column{Cost: 1, Lower: 2, Upper: 3}) {
		t.Errorf("column %d of %v", j, p.Columns)
	}
	if i != 2 || !reflect.DeepEqual(p.Rows[2], lp.Row{Lower: 4, Upper: 6, Terms: dense(0, 0, 5)}) {
		t.Errorf("row %d of %v", i, p.Rows)
	}
}

func TestCloneSharesNoMemory(t *testing.T) {
	p := corner()
	q := p.Clone()
	if !reflect.DeepEqual(p, q) {
		t.Fatalf("got %+v, want %+v", q, p)
	}
	q.Columns[0].Cost, q.Rows[0].Lower, q.Rows[1].Terms[0].Value = 9, 9, 9
	if !reflect.DeepEqual(p, corner()) {
		t.Errorf("the original became %+v", p)
	}
}
