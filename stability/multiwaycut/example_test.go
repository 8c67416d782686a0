package multiwaycut_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/multiwaycut"
)

// services has three databases, 0, 1 and 2, and two services that talk to them.
// Weights are traffic.
func services() (g *graph.Graph, databases []int) {
	g, err := graph.New(5, []graph.Edge{
		{From: 3, To: 0, Weight: 10}, {From: 3, To: 1, Weight: 2},
		{From: 4, To: 1, Weight: 1}, {From: 4, To: 2, Weight: 6},
		{From: 3, To: 4, Weight: 2},
	})
	if err != nil {
		log.Fatal(err)
	}
	return g, []int{0, 1, 2}
}

func Example_placeServicesWithTheirDatabases() {
	g, databases := services()
	r, err := multiwaycut.Edge(context.Background(), g, databases, stability.WithGamma(2))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r)
	fmt.Println(r.Part)
	// Output:
	// optimal 5, proved by the LP; 2-stable
	// [0 1 2 0 2]
}

func Example_howWrongTheWeightsMayBe() {
	g, databases := services()
	margin, err := multiwaycut.EdgeMargin(context.Background(), g, databases)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(margin)
	fmt.Println("edges", margin.Solution, "give way to", margin.Rival)
	// Output:
	// stable at factors below 3
	// edges [1 2 4] give way to [1 2 3]
}

func Example_solveHereAndCheckThere() {
	g, databases := services()
	r, err := multiwaycut.Node(context.Background(), g, databases, stability.Exact())
	if err != nil {
		log.Fatal(err)
	}
	message, err := json.Marshal(r)
	if err != nil {
		log.Fatal(err)
	}

	var received multiwaycut.NodeResult
	if err := json.Unmarshal(message, &received); err != nil {
		log.Fatal(err)
	}
	fmt.Println(received.Cut, received.Optimal, received.Verify(g, databases))
	received.Value--
	fmt.Println(received.Verify(g, databases) != nil)
	// Output:
	// [3 4] true <nil>
	// true
}
