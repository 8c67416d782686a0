package graphio_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/graph/graphio"
)

func TestTourRoundTrip(t *testing.T) {
	for _, tour := range [][]int{{}, {0}, {2, 0, 3, 1}} {
		var text strings.Builder
		if err := graphio.WriteTour(&text, tour); err != nil {
			t.Fatal(err)
		}
		if got, err := graphio.ReadTour(strings.NewReader(text.String())); err != nil || !slices.Equal(got, tour) {
			t.Errorf("%q reads as %v, %v", text.String(), got, err)
		}
	}
}

func TestTourErrors(t *testing.T) {
	for _, tour := range [][]int{{1}, {0, 0}, {-1, 0}} {
		if err := graphio.WriteTour(io.Discard, tour); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("writing %v: %v", tour, err)
		}
	}
	path := filepath.Join(t.TempDir(), "a.tour")
	if _, err := graphio.ReadTourFile(path); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	if err := os.WriteFile(path, []byte("TOUR_SECTION\n1\n1\n-1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var placed *graphio.ParseError
	if _, err := graphio.ReadTourFile(path); !errors.As(err, &placed) || placed.Line != 3 || placed.Path != path {
		t.Errorf("a repeated city: %v", err)
	}
}
