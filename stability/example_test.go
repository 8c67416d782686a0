package stability_test

import (
	"context"
	"fmt"
	"log"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/mis"
)

// Three talks overlap in a row, and draw 3, 4 and 3 people. Would the best schedule
// survive errors in those estimates?
func Example_trustAnOptimum() {
	ctx := context.Background()
	g, err := graph.New(3, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 2}}, graph.WithVertexWeights([]float64{3, 4, 3}))
	if err != nil {
		log.Fatal(err)
	}
	for _, gamma := range []float64{1.25, 2} {
		r, err := mis.Solve(ctx, g, stability.WithGamma(gamma))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Set, r.Verdict, r.Rival, r.Verify(g))
	}
	margin, err := mis.Margin(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(margin.Lower, margin.Upper)
	// Output:
	// [0 2] stable [] <nil>
	// [0 2] unstable [1] <nil>
	// 1.5 1.5
}
