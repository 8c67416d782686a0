package hublabel_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/hublabel"
)

func railway() *graph.Graph {
	g, err := graph.New(4, []graph.Edge{
		{From: 0, To: 1, Weight: 30},
		{From: 1, To: 2, Weight: 26},
		{From: 0, To: 2, Weight: 58},
		{From: 1, To: 3, Weight: 24},
	}, graph.WithNames([]string{"Zürich", "Olten", "Bern", "Basel"}))
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func railwayLabels() *hublabel.Labeling {
	labels, err := hublabel.New(context.Background(), railway())
	if err != nil {
		log.Fatal(err)
	}
	return labels
}

func Example_shortestRoute() {
	labels, err := hublabel.New(context.Background(), railway())
	if err != nil {
		log.Fatal(err)
	}
	from, _ := labels.Vertex("Zürich")
	to, _ := labels.Vertex("Bern")
	path, err := labels.Path(from, to)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(labels.Distance(from, to), "minutes")
	for _, v := range path {
		fmt.Println(labels.Name(v))
	}
	// Output:
	// 56 minutes
	// Zürich
	// Olten
	// Bern
}

func Example_distanceTable() {
	depots, customers := []int{0, 3}, []int{1, 2}
	fmt.Println(railwayLabels().Table(depots, customers))
	// Output: [[30 56] [24 50]]
}

func Example_buildOnceAndServe() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "railway.hubs")
	if err := railwayLabels().Save(path); err != nil {
		log.Fatal(err)
	}

	labels, err := hublabel.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer labels.Close()
	fmt.Println(labels.Name(2), labels.Name(3), labels.Distance(2, 3))
	fmt.Println("wrong for the graph:", labels.Verify(railway()))
	// Output:
	// Bern Basel 50
	// wrong for the graph: <nil>
}

func Example_distanceFromTwoLabels() {
	labels := railwayLabels()
	message, err := labels.Label(0).MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	mine := labels.Label(3)

	// Elsewhere, with neither the graph nor the labeling:
	var theirs hublabel.Label
	if err := theirs.UnmarshalBinary(message); err != nil {
		log.Fatal(err)
	}
	fmt.Println(theirs.Distance(mine))
	// Output: 54 <nil>
}

func Example_smallestLabelsWithProof() {
	g := railway()
	r, err := hublabel.Minimize(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Cost, "hubs in all; at least", r.Bound, "are needed")
	fmt.Println(r.Optimal, r.Verify(g), r.Labeling.Distance(0, 2))
	// Output:
	// 7 hubs in all; at least 7 are needed
	// true <nil> 56
}
