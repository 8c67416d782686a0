package lptest

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphcert/graphcert/lp"
)

// A known is a minimisation problem with its answer.
type known struct {
	name      string
	offset    float64
	columns   []lp.Column
	rows      []lp.Row
	status    lp.Status
	objective float64

	x, duals, reducedCosts []float64 // given where they are unique
}

func column(cost, lower, upper float64) lp.Column {
	return lp.Column{Cost: cost, Lower: lower, Upper: upper}
}

// row returns a row with the nonzero values as its terms, last column first.
func row(lower, upper float64, values ...float64) lp.Row {
	r := lp.Row{Lower: lower, Upper: upper}
	for j, v := range slices.Backward(values) {
		if v != 0 {
			r.Terms = append(r.Terms, lp.Term{Column: j, Value: v})
		}
	}
	return r
}

func knownProblems() []known {
	type (
		columns = []lp.Column
		rows    = []lp.Row
		values  = []float64
	)
	inf := math.Inf(1)
	return []known{
		{name: "Empty", status: lp.Optimal},
		{name: "OffsetAlone", offset: 2.5, status: lp.Optimal, objective: 2.5},
		{
			name:    "NoRows",
			columns: columns{column(2, -1, 4), column(-3, -inf, 5), column(0, -inf, inf), column(1, 2, 2)},
			status:  lp.Optimal, objective: -15, reducedCosts: values{2, -3, 0, 1},
		},
		{name: "NoColumns", rows: rows{row(-1, 1), row(0, 0), row(-inf, inf)}, status: lp.Optimal},
		{
			name:    "LowerBoundsActive",
			offset:  -4,
			columns: columns{column(2, 0, inf), column(3, 0, inf), column(9, 0, inf)},
			rows:    rows{row(4, inf, 1, 1, 1), row(6, inf, 1, 3, 1)},
			status:  lp.Optimal, objective: 5, x: values{3, 1, 0}, duals: values{1.5, 0.5}, reducedCosts: values{0, 0, 7},
		},
		{
			name:    "UpperBoundsActive",
			columns: columns{column(-5, 0, 3), column(-2, 0, inf)},
			rows:    rows{row(-inf, 7, 1, 2), row(-inf, 9, 1, 1)},
			status:  lp.Optimal, objective: -19, x: values{3, 2}, duals: values{-1, 0}, reducedCosts: values{-4, 0},
		},
		{
			name:    "RangedRowsAndFreeColumns",
			columns: columns{column(-1, -inf, inf), column(3, -inf, inf)},
			rows:    rows{row(-6, 5, 1, 1), row(1, 2, 1, -1), row(-9, 9, 1, 0)},
			status:  lp.Optimal, objective: -10, x: values{-2, -4}, duals: values{1, -2, 0}, reducedCosts: values{0, 0},
		},
		{
			name:    "EqualitiesAndFixedColumns",
			columns: columns{column(1, 2, 2), column(4, -inf, inf), column(-3, -inf, 0), {}},
			rows:    rows{row(8, 8, 1, 2, 0, 1), row(-1, -1, 0, 0, 1)},
			status:  lp.Optimal, objective: 17, x: values{2, 3, -1, 0}, duals: values{2, -3}, reducedCosts: values{-1, 0, 0, -2},
		},
		{
			name:    "FreeRowEmptyRowEmptyColumn",
			columns: columns{column(1, 0, inf), column(-1, 0, 2), column(0, -inf, inf)},
			rows:    rows{row(-inf, inf, 5), row(-1, 1), row(3, inf, 2)},
			status:  lp.Optimal, objective: -0.5, duals: values{0, 0, 0.5}, reducedCosts: values{0, -1, 0},
		},
		{
			name:    "ZeroTermsAndRepeatedNames",
			columns: columns{{Name: "a b", Cost: 1, Upper: 5}, {Name: "a b", Cost: 1, Upper: 5}},
			rows: rows{
				{Name: "a b", Lower: 1, Upper: inf, Terms: []lp.Term{{Column: 0}, {Column: 1, Value: 1}}},
				{Name: "a b", Lower: -1, Upper: 1, Terms: []lp.Term{{Column: 0}}},
			},
			status: lp.Optimal, objective: 1, x: values{0, 1}, duals: values{1, 0},
		},
		{
			name:    "MoreEqualitiesThanColumns",
			columns: columns{column(1, 0, inf), column(1, 0, inf)},
			rows:    rows{row(3, 3, 1, 1), row(1, 1, 1, -1), row(6, 6, 2, 2), row(2, 2, 1), row(0, 0, 1, -2)},
			status:  lp.Optimal, objective: 3, x: values{2, 1},
		},
		{
			name:    "MostRightSidesZero",
			columns: columns{column(-1, 0, inf), column(-1, 0, inf), column(-1, 0, inf), column(1, 0, inf)},
			rows: rows{
				row(0, 0, 1, -1), row(0, 0, 0, 1, -1), row(0, 0, -1, 0, 1),
				row(-inf, 0, 1, 0, 0, -1), row(-inf, 0, 0, 1, 0, -1), row(-inf, 1, 0, 0, 0, 1),
			},
			status: lp.Optimal, objective: -2, x: values{1, 1, 1, 1},
		},
		{
			name:    "Cycling", // Beale's example, on which the textbook pivoting rule loops
			columns: columns{column(-0.75, 0, inf), column(150, 0, inf), column(-0.02, 0, inf), column(6, 0, inf)},
			rows:    rows{row(-inf, 0, 0.25, -60, -0.04, 9), row(-inf, 0, 0.5, -90, -0.02, 3), row(-inf, 1, 0, 0, 1)},
			status:  lp.Optimal, objective: -0.05, x: values{0.04, 0, 1, 0},
		},
		{
			name:    "NoObjective",
			columns: columns{column(0, -inf, inf), column(0, 0, inf)},
			rows:    rows{row(2, inf, 1, -1)},
			status:  lp.Optimal, duals: values{0},
		},
		{name: "InfeasibleNoColumns", rows: rows{row(0, 1), row(1, 2)}, status: lp.Infeasible},
		{name: "InfeasibleEmptyRow", columns: columns{column(1, 0, 1)}, rows: rows{row(0, 1, 1), row(-inf, -1)}, status: lp.Infeasible},
		{
			name:    "InfeasibleByColumnBounds",
			columns: columns{column(1, 0, 1), column(1, -1, 2)},
			rows:    rows{row(3, 4, 1, -1)},
			status:  lp.Infeasible,
		},
		{
			name:    "InfeasibleEqualities",
			columns: columns{column(1, -inf, inf), column(1, -inf, inf)},
			rows:    rows{row(3, 3, 1, 1), row(1, 1, 1, -1), row(5, 5, 2)},
			status:  lp.Infeasible,
		},
		{
			name:    "InfeasibleNarrowly",
			columns: columns{column(1, 0, inf), column(1, 0, inf)},
			rows:    rows{row(1.001, inf, 1, 1), row(-inf, 1, 1, 1)},
			status:  lp.Infeasible,
		},
		{
			name:    "InfeasibleWithImprovingDirection",
			columns: columns{column(-1, 0, inf), column(-1, 0, inf), column(-1, 0, inf)},
			rows:    rows{row(1, inf, 1, -1), row(1, inf, -1, 1)},
			status:  lp.Infeasible,
		},
		{name: "UnboundedNoRows", columns: columns{column(1, 2, 3), column(1, -inf, -1)}, status: lp.Unbounded},
		{
			name:    "UnboundedEmptyColumn",
			columns: columns{column(1, 0, inf), column(-1, 0, inf)},
			rows:    rows{row(2, 3, 1)},
			status:  lp.Unbounded,
		},
		{
			name:    "UnboundedAlongRows",
			offset:  1,
			columns: columns{column(-2, 0, inf), column(-1, -inf, inf), column(1, 1, 4)},
			rows:    rows{row(5, 5, 1, 1, 1), row(7, inf, 1, -2)},
			status:  lp.Unbounded,
		},
	}
}

// run solves the problem, and then maximises its negated objective, which
// negates the optimum, the duals and the reduced costs.
func (k known) run(s lp.Solver) error {
	for _, sign := range []float64{1, -1} {
		p := (&lp.Problem{Maximize: sign < 0, Offset: sign * k.offset, Columns: k.columns, Rows: k.rows}).Clone()
		for j := range p.Columns {
			p.Columns[j].Cost *= sign
		}
		for _, solve := range entryPoints(s) {
			got, err := expect(solve, p, k.status, sign*k.objective)
			if err != nil {
				return err
			}
			for _, v := range []struct {
				name      string
				got, want []float64
				sign      float64
			}{{"X", got.X, k.x, 1}, {"Duals", got.Duals, k.duals, sign}, {"ReducedCosts", got.ReducedCosts, k.reducedCosts, sign}} {
				for i, want := range v.want {
					if !near(v.got[i], v.sign*want) {
						return describe(fmt.Errorf("%s[%d] is %v, want %v", v.name, i, v.got[i], v.sign*want), p)
					}
				}
			}
		}
	}
	return nil
}
