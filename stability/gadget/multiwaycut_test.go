package gadget_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/gadget"
	"github.com/graphcert/graphcert/stability/multiwaycut"
)

// Package multiwaycut tests the optima, relaxations and margins of these instances.
func TestMultiwayCutArguments(t *testing.T) {
	g, _, _ := gadget.FreundKarloff(3)
	directed, _ := graph.New(1, nil, graph.Directed())
	var errs [8]error
	_, _, errs[0] = gadget.FreundKarloff(2)
	_, _, errs[1] = gadget.FreundKarloff(1 << 20)
	_, _, errs[2] = gadget.ScaledFreundKarloff(3, math.NaN())
	_, _, errs[3] = gadget.NodeCutStar(3, 2)
	_, _, errs[4] = gadget.VertexCoverToNodeCut(directed)
	_, errs[5] = gadget.StabilizeEdgeCut(g, []int{g.NumEdges()}, 2)
	_, errs[6] = gadget.StabilizeNodeCut(g, []int{-1}, 2)
	_, errs[7] = gadget.StabilizeNodeCut(nil, nil, 2)
	for i, err := range errs {
		if !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
}

func Example_aRelaxationThatFallsShort() {
	g, terminals, err := gadget.FreundKarloff(3)
	if err != nil {
		log.Fatal(err)
	}
	for _, opts := range [][]stability.Option{nil, {stability.Exact()}} {
		r, err := multiwaycut.Edge(context.Background(), g, terminals, opts...)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v %.2f %v %v\n", r.Value, r.Bound, r.Optimal, r.Verdict)
	}
	// Output:
	// 4 3.75 false unstable
	// 4 4.00 true unstable
}
