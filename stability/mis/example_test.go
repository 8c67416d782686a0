package mis_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/mis"
)

// talks has an edge between two talks that overlap, and weighs each by its worth.
func talks() *graph.Graph {
	g, err := graph.New(5, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 3}, {From: 3, To: 4}, {From: 1, To: 3}},
		graph.WithVertexWeights([]float64{4, 6, 3, 5, 2}))
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func Example_chooseTalks() {
	r, err := mis.Solve(context.Background(), talks(), stability.Exact())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Value, r.Optimal)
	// Output: 9 true
}

func Example_guardEveryCorridor() {
	g, err := graph.New(4, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 1, To: 3}})
	if err != nil {
		log.Fatal(err)
	}
	r, err := mis.VertexCover(context.Background(), g, stability.WithGamma(2))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Set, r.Outcome)
	// Output: [1] optimal 1, proved by the LP; 2-stable
}

func Example_howWrongMayTheWeightsBe() {
	g, err := graph.New(3, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}}, graph.WithVertexWeights([]float64{1, 5, 1}))
	if err != nil {
		log.Fatal(err)
	}
	m, err := mis.Margin(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Solution, m, "against", m.Rival)
	// Output: [1] stable at factors below 2.5 against [0 2]
}

func Example_checkElsewhere() {
	r, err := mis.Solve(context.Background(), talks())
	if err != nil {
		log.Fatal(err)
	}
	data, err := json.Marshal(r)
	if err != nil {
		log.Fatal(err)
	}

	var received mis.Result
	if err := json.Unmarshal(data, &received); err != nil {
		log.Fatal(err)
	}
	fmt.Println(received.Verify(talks()))
	received.Bound--
	fmt.Println(received.Verify(talks()) != nil)
	// Output:
	// <nil>
	// true
}
