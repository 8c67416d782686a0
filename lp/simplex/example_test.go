package simplex_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/simplex"
)

func Example_planProduction() {
	p := &lp.Problem{Maximize: true}
	chairs, tables := p.AddColumn(30, 0, math.Inf(1)), p.AddColumn(50, 0, math.Inf(1))
	wood := p.AddRow(0, 40, lp.Term{Column: chairs, Value: 1}, lp.Term{Column: tables, Value: 2})
	p.AddRow(0, 90, lp.Term{Column: chairs, Value: 3}, lp.Term{Column: tables, Value: 3})

	s, err := simplex.New().Solve(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.0f chairs and %.0f tables earn %.0f\n", s.Status, s.X[chairs], s.X[tables], s.Objective)
	fmt.Printf("one more unit of wood is worth %.0f\n", s.Duals[wood])
	// Output:
	// optimal: 20 chairs and 10 tables earn 1100
	// one more unit of wood is worth 20
}

func ExampleSolver_Resolve_addCut() {
	// The relaxation of vertex cover on a triangle.
	p := new(lp.Problem)
	var all []lp.Term
	for range 3 {
		all = append(all, lp.Term{Column: p.AddColumn(1, 0, 1), Value: 1})
	}
	for v := range 3 {
		p.AddRow(1, math.Inf(1), all[v], all[(v+1)%3])
	}
	ctx, solver := context.Background(), simplex.New()
	before, err := solver.Solve(ctx, p)
	if err != nil {
		log.Fatal(err)
	}

	p.AddRow(2, math.Inf(1), all...) // an odd cycle needs more than half its vertices
	after, err := solver.Resolve(ctx, p, before.Basis)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("from %.1f to %.1f in %d pivot\n", before.Objective, after.Objective, after.Iterations)
	// Output: from 1.5 to 2.0 in 1 pivot
}
