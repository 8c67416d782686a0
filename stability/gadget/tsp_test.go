package gadget_test

import (
	"errors"
	"math"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability/gadget"
)

// A rival swaps as many edges in as out, so the lengths' ranges settle stability,
// and within a factor of 2 they obey the triangle inequality.
func TestStableTour(t *testing.T) {
	for _, gamma := range []float64{1, 1.5, 1.8, 1.99} {
		m, tour, err := gadget.StableTour(300, gamma, 1)
		if err != nil {
			t.Fatal(err)
		}
		longestOn, shortestOff := 0.0, math.Inf(1)
		for i, u := range tour {
			for j, v := range tour[:i] {
				d := m.Distance(u, v)
				if d != m.Distance(v, u) || d < 1000 || d > 2000 {
					t.Fatalf("from %d to %d is %v", u, v, d)
				}
				if i-j == 1 || i-j == len(tour)-1 {
					longestOn = max(longestOn, d)
				} else {
					shortestOff = min(shortestOff, d)
				}
			}
		}
		if shortestOff <= gamma*longestOn {
			t.Errorf("gamma %v: the tour has an edge of %v, and another is %v", gamma, longestOn, shortestOff)
		}
	}
	for n, gamma := range map[int]float64{2: 1.5, 4: 2, 5: 0.5, 6: math.NaN()} {
		if _, _, err := gadget.StableTour(n, gamma, 1); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%d cities and gamma %v: %v", n, gamma, err)
		}
	}
}
