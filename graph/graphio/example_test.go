package graphio_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/graphcert/graphcert/graph/graphio"
)

func Example_readASpreadsheet() {
	const file = `Rail network;;
from;to;distance
Zürich Hbf;Bern;117,5
Bern;Lausanne;97,25
`
	g, err := graphio.ReadGraph(strings.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	from, _ := g.Vertex("Lausanne")
	to, _ := g.Vertex("Zürich Hbf")
	fmt.Println(g.ShortestPaths(from).Distance(to))
	// Output: 214.75
}

func Example_chooseTheWeightColumn() {
	const file = "from,to,km,minutes\nZürich,Bern,117,56\n"
	_, err := graphio.ReadGraph(strings.NewReader(file))
	fmt.Println(errors.Is(err, graphio.ErrAmbiguous))

	g, err := graphio.ReadGraph(strings.NewReader(file), graphio.WithColumns("from", "to", "minutes"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Edge(0).Weight)
	// Output:
	// true
	// 56
}

func Example_findTheLineAtFault() {
	_, err := graphio.ReadGraph(strings.NewReader("p sp 2 2\na 1 2 7\na 2 5 7\n"))
	var fault *graphio.ParseError
	if errors.As(err, &fault) {
		fmt.Println(fault.Line, fault.Err)
	}
	// Output: 3 invalid input: "5" is not the number of one of the 2 vertices in the header
}

func Example_convertDIMACSToCSV() {
	g, err := graphio.ReadGraph(strings.NewReader("p sp 3 4\na 1 2 7\na 2 1 7\na 2 3 4\na 3 2 4\n"), graphio.Undirected())
	if err != nil {
		log.Fatal(err)
	}
	if err := graphio.WriteCSV(os.Stdout, g); err != nil {
		log.Fatal(err)
	}
	// Output:
	// source,target,weight
	// 1,2,7
	// 2,3,4
}
