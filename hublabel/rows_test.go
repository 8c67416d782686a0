package hublabel

import (
	"io"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/graph"
)

func TestRows(t *testing.T) {
	g := mustGraph(t, 3, pathEdges(0.1, 1<<40), graph.Directed(), graph.WithNames([]string{`\.`, "a\tb\r\n", `\N`}))
	l := mustBuild(t, g, WithOrder([]int{1, 0, 2}))
	for want, write := range map[string]func(io.Writer) error{
		"0\t1\t0.1\n0\t0\t0\n1\t1\t0\n2\t2\t0\n":                l.WriteForwardRows,
		"0\t0\t0\n1\t1\t0\n2\t1\t1.099511627776e+12\n2\t2\t0\n": l.WriteBackwardRows,
		"0\t\\\\.\n1\ta\\tb\\r\\n\n2\t\\\\N\n":                  l.WriteNameRows,
	} {
		var got strings.Builder
		if err := write(&got); err != nil || got.String() != want {
			t.Errorf("got %q (%v), want %q", got.String(), err, want)
		}
	}
	for _, name := range []string{"a\x00", "\xff"} {
		if err := mustBuild(t, mustGraph(t, 1, nil, graph.WithNames([]string{name}))).WriteNameRows(io.Discard); err == nil {
			t.Errorf("the name %q was written", name)
		}
	}
}
