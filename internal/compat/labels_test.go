package compat_test

import (
	"bytes"
	"context"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/graph/graphio"
	"github.com/graphcert/graphcert/hublabel"
)

// chorded returns a ring of n vertices with some chords, and weights up to 1+spread.
func chorded(n int, spread float64, opts ...graph.Option) *graph.Graph {
	var edges []graph.Edge
	for v := range n {
		edges = append(edges, graph.Edge{From: v, To: (v + 1) % n, Weight: 1 + spread*float64(v%5)/4})
		if v%3 == 0 {
			edges = append(edges, graph.Edge{From: v, To: (7*v + 2) % n, Weight: 1 + spread})
		}
	}
	return must(graph.New(n, edges, opts...))
}

func hypercube(dimension int) *graph.Graph {
	var edges []graph.Edge
	for v := range 1 << dimension {
		for bit := range dimension {
			if v>>bit&1 == 0 {
				edges = append(edges, graph.Edge{From: v, To: v | 1<<bit, Weight: 1})
			}
		}
	}
	return must(graph.New(1<<dimension, edges))
}

func TestStoredLabelsOpenWhole(t *testing.T) {
	ctx := context.Background()
	build := func(g *graph.Graph) *hublabel.Labeling { return must(hublabel.New(ctx, g)) }
	minimize := func(g *graph.Graph) *hublabel.Labeling { return must(hublabel.Minimize(ctx, g)).Labeling }
	deep := func(g *graph.Graph) *hublabel.Labeling {
		order := make([]int, g.NumVertices())
		for v := range order {
			order[v] = v
		}
		return must(hublabel.New(ctx, g, hublabel.WithOrder(order)))
	}
	towns := must(graphio.ReadGraphFile("testdata/towns.csv"))
	for _, c := range []struct {
		name  string
		g     *graph.Graph
		label func(*graph.Graph) *hublabel.Labeling
		form  string // the header's layout, encoding and sides
	}{
		{"tree-whole", chorded(80, 4), deep, "\x01\x04\x01"},
		{"tree-real-directed", chorded(20, 0.5, graph.Directed()), build, "\x01\x08\x02"},
		{"flat-hops", hypercube(7), build, "\x02\x01\x01"},
		{"flat-whole-directed", chorded(12, 4, graph.Directed()), minimize, "\x02\x04\x02"},
		{"flat-real-named", towns, minimize, "\x02\x08\x01"},
	} {
		t.Run(c.name, func(t *testing.T) {
			name := "v1-" + c.name
			data := fixture(t, name+".hubs", func() []byte {
				var b bytes.Buffer
				must(c.label(c.g).WriteTo(&b))
				return b.Bytes()
			})
			if form := string(data[12:15]); form != c.form {
				t.Errorf("the fixture has the form %q, not %q", form, c.form)
			}
			l := must(hublabel.Open("testdata/" + name + ".hubs"))
			defer l.Close()
			if err := l.Verify(c.g); err != nil {
				t.Fatal(err)
			}
			var third hublabel.Label
			if err := third.UnmarshalText(fixture(t, name+".label", func() []byte { return must(l.Label(2).MarshalText()) })); err != nil {
				t.Fatal(err)
			}
			paths := c.g.ShortestPaths(2)
			for v := range c.g.NumVertices() {
				if got, err := third.Distance(l.Label(v)); err != nil || got != paths.Distance(v) {
					t.Errorf("the single label gives %v, %v to %d, not %v", got, err, v, paths.Distance(v))
				}
				if l.Name(v) != c.g.Name(v) {
					t.Errorf("vertex %d is named %q, not %q", v, l.Name(v), c.g.Name(v))
				}
			}
		})
	}
}
