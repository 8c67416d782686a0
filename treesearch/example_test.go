package treesearch_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/graphcert/graphcert/graph/graphio"
	"github.com/graphcert/graphcert/treesearch"
)

// A leak is somewhere in a network of pipes. Opening a junction shows whether it
// is there, or which pipe leads to it.
func Example_findALeak() {
	pipes, err := graphio.ReadGraph(strings.NewReader("((kitchen,bath)house,(pond,shed)garden)meter;"))
	if err != nil {
		log.Fatal(err)
	}
	s, err := treesearch.New(context.Background(), pipes)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("queries over all targets:", s.Cost(), "optimal:", s.Optimal(), "check:", s.Verify(pipes))

	leak, _ := pipes.Vertex("pond")
	found, err := s.Find(func(v int) (int, error) {
		path := pipes.ShortestPaths(v).Path(leak)
		return path[min(1, len(path)-1)], nil
	})
	fmt.Println(pipes.Name(found), err)
	// Output:
	// queries over all targets: 16 optimal: true check: <nil>
	// pond <nil>
}

// The newest of five releases is the likeliest to have brought in a fault.
func Example_bisectWithPriors() {
	releases, err := graphio.ReadGraph(strings.NewReader("1 2\n2 3\n3 4\n4 5\n"), graphio.WithFormat(graphio.EdgeList))
	if err != nil {
		log.Fatal(err)
	}
	s, err := treesearch.New(context.Background(), releases, treesearch.WithWeights([]float64{0.01, 0.06, 0.03, 0.2, 0.7}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f queries expected, the first at %s\n", s.Cost(), releases.Name(s.First()))
	for _, v := range s.Order() {
		for answer, next := range s.Branches(v) {
			fmt.Printf("if %s points to %s, ask %s\n", releases.Name(v), releases.Name(answer), releases.Name(next))
		}
	}
	// Output:
	// 1.44 queries expected, the first at 5
	// if 5 points to 4, ask 4
	// if 4 points to 3, ask 2
	// if 2 points to 1, ask 1
	// if 2 points to 3, ask 3
}
