package graph_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/graphcert/graphcert/graph"
)

func Example_findARoute() {
	g, err := graph.New(3, []graph.Edge{
		{From: 0, To: 1, Weight: 56},
		{From: 1, To: 2, Weight: 66},
		{From: 0, To: 2, Weight: 130},
	}, graph.WithNames([]string{"Zürich", "Bern", "Lausanne"}))
	if err != nil {
		log.Fatal(err)
	}
	from, _ := g.Vertex("Zürich")
	to, _ := g.Vertex("Lausanne")
	tree := g.ShortestPaths(from)
	for _, v := range tree.Path(to) {
		fmt.Println(g.Name(v), tree.Distance(v))
	}
	// Output:
	// Zürich 0
	// Bern 56
	// Lausanne 122
}

func Example_catchABadWeight() {
	_, err := graph.New(2, []graph.Edge{{From: 0, To: 1, Weight: -3}})
	fmt.Println(errors.Is(err, graph.ErrWeight))
	fmt.Println(err)
	// Output:
	// true
	// graph: invalid weight -3 on edge 0 (0-1): weights must be finite and not negative
}

func Example_measureBetweenPoints() {
	points, err := graph.NewPoints([][]float64{{0, 0}, {1.5, 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(points.Distance(0, 1))
	// Output: 2.5
}
