package treesearch

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/internal/treetest"
)

func TestSearchesEndAtTheirDepth(t *testing.T) {
	for _, shape := range treetest.Shapes {
		g := treetest.Graph(t, treetest.Make(shape, 150))
		for _, a := range []Algorithm{Auto, Centroid, WorstCase} {
			if !findsAll(g, mustNew(t, g, WithAlgorithm(a))) {
				t.Errorf("%s on a %s misses a target", a, shape)
			}
		}
	}
}

func TestBadAnswers(t *testing.T) {
	s := mustNew(t, treetest.Graph(t, treetest.Make("path", 3)))
	for name, ask := range map[string]func(int) (int, error){
		"no function":     nil,
		"no vertex":       func(int) (int, error) { return -5, nil },
		"a contradiction": func(v int) (int, error) { return 1 - v, nil },
	} {
		if _, err := s.Find(ask); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := s.Find(func(int) (int, error) { return 0, io.EOF }); err != io.EOF {
		t.Errorf("a failed query: got %v", err)
	}
}

func TestDOTKeepsNamesAsText(t *testing.T) {
	g := fromPairs(t, 3, [][2]int{{0, 1}, {1, 2}}, graph.WithNames([]string{`a"]; x [URL="\`, "<b>&lt;\\N", "c\n\x00\xff"}))
	s := mustNew(t, g)
	var out strings.Builder
	if err := s.WriteDOT(&out, g); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`0 [label="a\"]; x [URL=\"\\"];`, `1 [label="<b>&amp;lt;\\N"];`, `1 -> 2 [label="c\n` + "\ufffd\ufffd\"];"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%s lacks %s", &out, want)
		}
	}
	if err := s.WriteDOT(&out, treetest.Graph(t, []int{-1})); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("another tree: got %v", err)
	}
}
