package gonumgraph_test

import (
	"fmt"
	"log"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/graph/gonumgraph"
	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

func Example_importFromGonum() {
	src := simple.NewUndirectedGraph()
	src.SetEdge(src.NewEdge(simple.Node(10), simple.Node(30)))
	src.SetEdge(src.NewEdge(simple.Node(30), simple.Node(20)))

	g, ids, err := gonumgraph.From(src)
	if err != nil {
		log.Fatal(err)
	}
	from, _ := g.Vertex("10")
	to, _ := g.Vertex("20")
	for _, v := range g.ShortestPaths(from).Path(to) {
		fmt.Println(ids[v])
	}
	// Output:
	// 10
	// 30
	// 20
}

func Example_sortTasksWithGonum() {
	g, err := graph.New(3, []graph.Edge{{From: 2, To: 0}, {From: 0, To: 1}},
		graph.Directed(), graph.WithNames([]string{"test", "ship", "build"}))
	if err != nil {
		log.Fatal(err)
	}
	order, err := topo.Sort(gonumgraph.ToSimple(g).(gonum.Directed))
	if err != nil {
		log.Fatal(err)
	}
	for _, node := range order {
		fmt.Println(node.(gonumgraph.Node).Name)
	}
	// Output:
	// build
	// test
	// ship
}
