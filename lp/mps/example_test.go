package mps_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/mps"
)

func Example_saveAProblem() {
	p := &lp.Problem{Name: "bakery", Maximize: true}
	p.Columns = []lp.Column{{Name: "bread", Cost: 3, Upper: 40}}
	p.Rows = []lp.Row{{Name: "flour", Lower: 10, Upper: 50, Terms: []lp.Term{{Column: 0, Value: 2}}}}
	if err := mps.Write(os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	// Output:
	// *graphcert stand-ins _0_
	// NAME bakery FREE
	// OBJSENSE
	//     MAX
	// ROWS
	//  N _0_OBJ
	//  G flour
	// COLUMNS
	//  bread _0_OBJ 3
	//  bread flour 2
	// RHS
	//  RHS flour 10
	// RANGES
	//  RNG flour 40
	// BOUNDS
	//  UP BND bread 40
	// ENDATA
}

func Example_findTheBadLine() {
	_, err := mps.Read(strings.NewReader("ROWS\n N cost\nCOLUMNS\n bread price 3\nENDATA\n"))
	var parse *mps.ParseError
	if errors.As(err, &parse) {
		fmt.Println(parse.Line, parse.Err)
	}
	// Output: 4 malformed MPS: ROWS has no row "price"
}
