package graph

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

func TestGlobe(t *testing.T) {
	places := []LatLon{{90, 0}, {90, 77}, {-90, 0}, {10, -180}, {10, 180}, {0, 0}, {0, 360}, {0, 1e-7}}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		places = append(places, LatLon{180*rng.Float64() - 90, 540*rng.Float64() - 180})
	}
	g, err := NewGlobe(places)
	if err != nil {
		t.Fatal(err)
	}
	for u, a := range places {
		for v, b := range places {
			sinA, cosA := math.Sincos(a.Lat * math.Pi / 180)
			sinB, cosB := math.Sincos(b.Lat * math.Pi / 180)
			sin, cos := math.Sincos((a.Lon - b.Lon) * math.Pi / 180)
			want := earthRadius * math.Atan2(math.Hypot(cosB*sin, cosA*sinB-sinA*cosB*cos), sinA*sinB+cosA*cosB*cos)
			if got := g.Distance(u, v); math.Abs(got-want) > 1e-10 || got != g.Distance(v, u) {
				t.Fatalf("from %v to %v: got %v, want %v", a, b, got, want)
			}
		}
	}
	if d := g.Distance(0, 1) + g.Distance(3, 4) + g.Distance(5, 6); d != 0 {
		t.Errorf("two names of one place are %v apart", d)
	}
	for _, bad := range []LatLon{{91, 0}, {0, -181}, {math.NaN(), 0}, {0, math.Inf(1)}} {
		if _, err := NewGlobe([]LatLon{bad}); !errors.Is(err, ErrInvalid) {
			t.Errorf("%v: got %v", bad, err)
		}
	}
}
