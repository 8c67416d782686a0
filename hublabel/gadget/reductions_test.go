package gadget_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/hublabel"
	"github.com/graphcert/graphcert/hublabel/gadget"
)

func minimized(t *testing.T, g *graph.Graph, opts ...hublabel.Option) *hublabel.Result {
	t.Helper()
	r, err := hublabel.Minimize(context.Background(), g, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// leastCoverage returns the least, over the pairs, of the sum of the lesser values of their
// common hubs.
func leastCoverage(g *graph.Graph, value func(v, hub int) float64) float64 {
	var trees []*graph.PathTree
	for v := range g.NumVertices() {
		trees = append(trees, g.ShortestPaths(v))
	}
	least := math.Inf(1)
	for u, from := range trees {
		for v, to := range trees {
			sum := 0.0
			for w := range trees {
				if from.Distance(w)+to.Distance(w) == from.Distance(v) {
					sum += min(value(u, w), value(v, w))
				}
			}
			if !math.IsInf(from.Distance(v), 1) {
				least = min(least, sum)
			}
		}
	}
	return least
}

func isLabeling(g *graph.Graph, hubs [][]int) bool {
	return leastCoverage(g, func(v, hub int) float64 { return float64(min(1, 1+slices.Index(hubs[v], hub))) }) >= 1
}

func TestRoundingGap(t *testing.T) {
	for size, want := range map[int][2]float64{1: {39, 29}, 2: {150, 104}} {
		g, x, err := gadget.RoundingGap(size)
		if err != nil {
			t.Fatal(err)
		}
		cost := 0.0
		for _, hubs := range x {
			for _, value := range hubs {
				cost += value
			}
		}
		relaxation := minimized(t, g, hublabel.WithAlgorithm(hublabel.Greedy)).Bound
		if cost != want[0] || relaxation != want[1] || leastCoverage(g, func(v, hub int) float64 { return x[v][hub] }) < 1 {
			t.Errorf("t = %d: the point costs %v and the relaxation %v, want %v; or it is infeasible", size, cost, relaxation, want)
		}
	}
}

func TestLeavesAndWeights(t *testing.T) {
	for round := range 120 {
		rng := rand.New(rand.NewPCG(1, uint64(round)))
		n, p := 1+rng.IntN(7), 1+rng.IntN(2)
		edges, weights, real := make([]graph.Edge, rng.IntN(n+2)), make([]int, n), make([]float64, n)
		for i := range edges {
			edges[i] = graph.Edge{From: rng.IntN(n), To: rng.IntN(n), Weight: float64(1 + rng.IntN(2))}
		}
		for v := range weights {
			weights[v] = 1 + rng.IntN(2)
			real[v] = float64(weights[v])
		}
		g, _ := graph.New(n, edges)
		u, err := gadget.RemoveWeights(g, weights, p)
		if err != nil {
			t.Fatal(err)
		}
		l, _ := hublabel.New(context.Background(), u.Graph, hublabel.WithOrder(rng.Perm(u.Graph.NumVertices())))
		before := gadget.Hubs(l)
		normal, err := gadget.DegreeOneNormalForm(u.Graph, before)
		if err != nil || !isLabeling(u.Graph, normal) {
			t.Fatalf("round %d: %v is no labeling (%v)", round, normal, err)
		}
		for v, label := range normal {
			if len(label) > 2*len(before[v]) || slices.ContainsFunc(label, func(h int) bool { return h >= n && h != v }) {
				t.Fatalf("round %d: vertex %d went from %v to %v", round, v, before[v], label)
			}
			for w := range u.Graph.Neighbors(v) {
				if v >= n && !slices.Equal(label, append(slices.Clone(normal[w]), v)) {
					t.Fatalf("round %d: leaf %d has %v, and its neighbour %v", round, v, label, normal[w])
				}
			}
		}
		back, err := u.Back(before)
		power := 0.0
		for v, label := range back {
			power += math.Pow(real[v]*float64(len(label)), float64(p))
		}
		if err != nil || !isLabeling(g, back) || math.Pow(power, 1/float64(p)) > 2*l.Cost(float64(p)) {
			t.Fatalf("round %d: %v came back (%v)", round, back, err)
		}
		if norm := hublabel.WithNorm(float64(p)); round < 20 && minimized(t, u.Graph, norm).Cost > math.E*minimized(t, g, norm, hublabel.WithWeights(real)).Cost {
			t.Fatalf("round %d: the optimum grew by more than e", round)
		}
	}
}

func TestSetCoverReductions(t *testing.T) {
	// Taking a set for each element in turn gives a larger cover than the least.
	for _, c := range []struct {
		reduce   func(int, [][]int) (*gadget.SetCover, error)
		norm     float64
		elements int
		sets     [][]int
		want     []int
	}{
		{gadget.SetCoverToSum, 1, 6, [][]int{{0, 1, 2}, {3, 4, 5}, {0, 3}, {1, 4}, {2, 5}}, []int{0, 1}},
		{gadget.SetCoverToLargest, math.Inf(1), 2, [][]int{{0, 1}, {0}, {1}}, []int{0}},
	} {
		s, err := c.reduce(c.elements, c.sets)
		if err != nil {
			t.Fatal(err)
		}
		r := minimized(t, s.Graph, hublabel.WithNorm(c.norm), hublabel.WithWeights(s.Weights), hublabel.WithAlgorithm(hublabel.Greedy))
		if cover, err := s.Cover(gadget.Hubs(r.Labeling)); err != nil || !slices.Equal(cover, c.want) {
			t.Errorf("norm %v: the cover is %v (%v), want %v", c.norm, cover, err, c.want)
		}
		if cover, _ := s.Cover(make([][]int, s.Graph.NumVertices())); len(cover) != len(c.want)+1 {
			t.Errorf("norm %v: with no hubs the cover is %v", c.norm, cover)
		}
	}
}

func TestReductionArguments(t *testing.T) {
	g, _ := graph.New(2, nil)
	var errs [7]error
	_, _, errs[0] = gadget.RoundingGap(0)
	_, errs[1] = gadget.SetCoverToSum(2, [][]int{{0}})
	_, errs[2] = gadget.SetCoverToLargest(2, [][]int{{0, 1}, {}})
	_, errs[3] = gadget.DegreeOneNormalForm(g, [][]int{{0}, {2}})
	_, errs[4] = gadget.RemoveWeights(g, []int{1, 0}, 1)
	_, errs[5] = gadget.RemoveWeights(g, []int{1, 1000}, 9)
	_, errs[6] = gadget.SetCoverToLargest(40, [][]int{rand.New(rand.NewPCG(1, 1)).Perm(40)})
	for i, err := range errs {
		if !errors.Is(err, graph.ErrInvalid) && !(i >= 5 && errors.Is(err, graph.ErrTooLarge)) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
}

func Example_solveSetCoverWithHubLabels() {
	s, err := gadget.SetCoverToSum(4, [][]int{{0, 1}, {2, 3}, {0, 2}, {1}, {3}})
	if err != nil {
		log.Fatal(err)
	}
	r, err := hublabel.Minimize(context.Background(), s.Graph, hublabel.WithWeights(s.Weights))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Cover(gadget.Hubs(r.Labeling)))
	// Output: [0 1] <nil>
}
