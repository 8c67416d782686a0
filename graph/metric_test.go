package graph_test

import (
	"math"
	"testing"

	"github.com/graphcert/graphcert/graph"
)

func TestMatrixIsACopyAndMayBeAsymmetric(t *testing.T) {
	d := [][]float64{{0, 1}, {2, 0}}
	m, err := graph.NewMatrix(d)
	if err != nil {
		t.Fatal(err)
	}
	d[0][1] = 9
	if m.Len() != 2 || m.Distance(0, 1) != 1 || m.Distance(1, 0) != 2 {
		t.Errorf("got %v", m)
	}
}

func TestMatrixRefuses(t *testing.T) {
	for _, c := range []struct {
		d    [][]float64
		kind error
		text string
	}{
		{[][]float64{{0, 1}, {1}}, graph.ErrInvalid, "row 1"},
		{[][]float64{{1, 0.5}, {0.5, 1}}, graph.ErrInvalid, "diagonal"},
		{[][]float64{{0, -1}, {1, 0}}, graph.ErrWeight, "row 0, column 1"},
		{[][]float64{{0, 1}, {math.NaN(), 0}}, graph.ErrWeight, "row 1, column 0"},
		{[][]float64{{0, 1e308}, {1, 0}}, graph.ErrWeight, "overflow"},
	} {
		_, err := graph.NewMatrix(c.d)
		wantError(t, err, c.kind, c.text)
	}
}

func TestPointsKeepEveryScale(t *testing.T) {
	for _, scale := range []float64{0, 0x1p-1060, 0x1p-500, 0.125, 1, 0x1p400} {
		coords := [][]float64{{0, 4 * scale}, {3 * scale, 0}}
		p, err := graph.NewPoints(coords)
		if err != nil {
			t.Fatal(err)
		}
		coords[0][0], p.Coordinates(1)[0] = 1, 1
		if got := p.Distance(0, 1); got != 5*scale || p.Distance(1, 1) != 0 || p.Len() != 2 {
			t.Errorf("got %v, want %v", got, 5*scale)
		}
	}
}

func TestPointsRefuse(t *testing.T) {
	for text, coords := range map[string][][]float64{
		"no coordinates":  {{}},
		"point 1 has 1":   {{0, 0}, {1}},
		"point 1 is NaN":  {{0}, {math.NaN()}},
		"point 0 is -Inf": {{math.Inf(-1)}},
		"at most 1e+140":  {{1e200}},
	} {
		_, err := graph.NewPoints(coords)
		wantError(t, err, graph.ErrInvalid, text)
	}
}
