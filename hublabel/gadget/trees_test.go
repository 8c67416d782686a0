package gadget_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/bits"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/hublabel/gadget"
	"github.com/graphcert/graphcert/treesearch"
)

func searchCost(g *graph.Graph, p float64, a treesearch.Algorithm) float64 {
	s, err := treesearch.New(context.Background(), g, treesearch.WithNorm(p), treesearch.WithAlgorithm(a))
	if err != nil {
		log.Fatal(err)
	}
	return s.Cost()
}

func TestBinaryTree(t *testing.T) {
	// The cost of the thesis's strategy that asks a child of the root first.
	for height, lopsided := range []float64{1, 5, 16, 45, 113, 273, 634} {
		g, err := gadget.BinaryTree(height)
		if err != nil {
			t.Fatal(err)
		}
		centroid, best := searchCost(g, 1, treesearch.Centroid), searchCost(g, 1, treesearch.Auto)
		if g.NumVertices() != 2<<height-1 || centroid != float64(height<<(height+1)+1) || best > lopsided {
			t.Errorf("height %d: %d vertices cost %v by centroids and %v at best", height, g.NumVertices(), centroid, best)
		}
	}
}

func TestHalvingCaterpillar(t *testing.T) {
	for length := 1; length <= 14; length++ {
		g, err := gadget.HalvingCaterpillar(length)
		if err != nil {
			t.Fatal(err)
		}
		centroid, best := searchCost(g, math.Inf(1), treesearch.Centroid), searchCost(g, math.Inf(1), treesearch.Auto)
		if g.NumVertices() != 1<<length-1 || centroid != float64(length) || best > float64(bits.Len(uint(length))+1) {
			t.Errorf("length %d: %d vertices cost %v by centroids and %v at best", length, g.NumVertices(), centroid, best)
		}
	}
}

func TestTreeRanges(t *testing.T) {
	for _, build := range []func(int) (*graph.Graph, error){gadget.BinaryTree, gadget.HalvingCaterpillar} {
		for size, want := range map[int]error{-1: graph.ErrInvalid, 26: graph.ErrTooLarge, math.MaxInt: graph.ErrTooLarge} {
			if _, err := build(size); !errors.Is(err, want) {
				t.Errorf("size %d: got %v, want %v", size, err, want)
			}
		}
	}
}

func ExampleHalvingCaterpillar() {
	tree, err := gadget.HalvingCaterpillar(15)
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range []treesearch.Algorithm{treesearch.Centroid, treesearch.WorstCase} {
		s, err := treesearch.New(context.Background(), tree, treesearch.WithNorm(math.Inf(1)), treesearch.WithAlgorithm(a))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(a, s.Cost())
	}
	// Output:
	// centroid 15
	// worst-case 5
}
