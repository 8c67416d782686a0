package lp_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"

	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/simplex"
)

// Any three vertices of a 5-cycle that touch every edge are a smallest cover,
// because the relaxation proves that two and a half are needed.
func ExampleBound_proveACoverSmallest() {
	var p lp.Problem
	for v := range 5 {
		p.AddColumn(1, 0, 1)
		p.AddRow(1, math.Inf(1), lp.Term{Column: v, Value: 1}, lp.Term{Column: (v + 1) % 5, Value: 1})
	}
	for _, duals := range [][]float64{
		{0.5, 0.5, 0.5, 0.5, 0.5},     // optimal
		{0.5, 2, math.NaN(), -7, 0.5}, // nonsense gives a weaker bound, never a false one
	} {
		bound, err := lp.Bound(&p, duals)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("at least", bound.Exact.RatString(), "so", math.Ceil(bound.Value))
	}
	// Output:
	// at least 5/2 so 3
	// at least 1/2 so 1
}

func ExampleRecover_storeAndCheckAnOptimum() {
	p := lp.Problem{Maximize: true}
	x, y := p.AddColumn(1, 0, math.Inf(1)), p.AddColumn(1, 0, math.Inf(1))
	p.AddRow(math.Inf(-1), 1, lp.Term{Column: x, Value: 3}, lp.Term{Column: y, Value: 1})
	p.AddRow(math.Inf(-1), 2, lp.Term{Column: x, Value: 2}, lp.Term{Column: y, Value: 3})

	ctx := context.Background()
	solution, err := simplex.New().Solve(ctx, &p)
	if err != nil {
		log.Fatal(err)
	}
	optimum, err := lp.Recover(ctx, &p, solution)
	if err != nil {
		log.Fatal(err)
	}
	data, err := json.Marshal(optimum)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))

	// Checking needs no solver.
	var stored lp.Optimum
	if err := json.Unmarshal(data, &stored); err != nil {
		log.Fatal(err)
	}
	fmt.Println(stored.Verify(&p))
	// Output:
	// {"Objective":"5/7","X":["1/7","4/7"],"Duals":["1/7","2/7"]}
	// <nil>
}

func ExampleProveInfeasible_findTheConflictingRows() {
	var p lp.Problem
	x := p.AddColumn(0, math.Inf(-1), math.Inf(1))
	p.Rows = []lp.Row{
		{Name: "demand", Lower: 1, Upper: math.Inf(1), Terms: []lp.Term{{Column: x, Value: 0.1}}},
		{Name: "storage", Lower: math.Inf(-1), Upper: 50, Terms: []lp.Term{{Column: x, Value: 1}}},
		{Name: "budget", Lower: math.Inf(-1), Upper: 1, Terms: []lp.Term{{Column: x, Value: 0.3}}},
	}

	ctx := context.Background()
	solution, err := simplex.New().Solve(ctx, &p)
	if err != nil {
		log.Fatal(err)
	}
	ray, err := lp.ProveInfeasible(ctx, &p, solution)
	if err != nil {
		log.Fatal(err)
	}
	for i, multiplier := range ray {
		if multiplier.Sign() != 0 {
			fmt.Println(p.Rows[i].Name)
		}
	}
	fmt.Println(lp.VerifyExactRay(&p, ray))
	// Output:
	// demand
	// budget
	// <nil>
}
