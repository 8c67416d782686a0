package graph

import (
	"fmt"
	"math"
	"slices"
)

// A LatLon is a place on the Earth, in degrees north and east.
type LatLon struct{ Lat, Lon float64 }

// Globe is the [Metric] of great-circle distances, in kilometres, on a sphere of
// the Earth's mean radius, 6371.0088 km. It stores only the places.
type Globe struct {
	places []LatLon
	units  [][3]float64 // the places as vectors of length 1
}

const earthRadius = 6371.0088

// NewGlobe returns the metric on a copy of places. Latitudes run from -90 to 90,
// and longitudes from -180 to 360.
func NewGlobe(places []LatLon) (*Globe, error) {
	g := &Globe{slices.Clone(places), make([][3]float64, len(places))}
	for v, p := range places {
		if !(math.Abs(p.Lat) <= 90 && p.Lon >= -180 && p.Lon <= 360) {
			return nil, fmt.Errorf("graph: %w: point %d has latitude %v and longitude %v, which must be from -90 to 90 and from -180 to 360", ErrInvalid, v, p.Lat, p.Lon)
		}
		north, across := sinCos(p.Lat)
		y, x := sinCos(p.Lon)
		g.units[v] = [3]float64{across * x, across * y, north}
	}
	return g, nil
}

// Len returns the number of places.
func (g *Globe) Len() int { return len(g.places) }

// Coordinates returns the longitude and the latitude of v: the x and y of a map.
func (g *Globe) Coordinates(v int) []float64 { return []float64{g.places[v].Lon, g.places[v].Lat} }

// Distance returns the great-circle distance between u and v, to within 1e-9 km.
// It is symmetric, and the same float64 on every platform.
func (g *Globe) Distance(u, v int) float64 {
	// For unit vectors a and b, the tangent of half their angle is |a-b| / |a+b|.
	var apart, together float64
	for i, a := range g.units[u] {
		b := g.units[v][i]
		apart += float64((a - b) * (a - b))
		together += float64((a + b) * (a + b))
	}
	if apart <= together {
		return 2 * earthRadius * arctan(math.Sqrt(apart/together))
	}
	return 2 * earthRadius * (math.Pi/2 - arctan(math.Sqrt(together/apart)))
}

// The last bits of package math's trigonometry depend on the platform, and a proof
// made on one machine must hold on another. So these two sum Taylor series, with
// conversions that forbid fused multiply-adds.

func sinCos(degrees float64) (sin, cos float64) {
	quarters := math.Floor(degrees/90 + 0.5)
	x := float64((degrees - float64(90*quarters)) * (math.Pi / 180))
	sin, cos = 1, 1
	for i := 20.0; i > 0; i -= 2 {
		sin = 1 - float64(sin*x*x/(i*(i+1)))
		cos = 1 - float64(cos*x*x/(i*(i-1)))
	}
	sin = float64(sin * x)
	for range int(quarters) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}

// arctan takes t from 0 to 1.
func arctan(t float64) float64 {
	factor := 1.0
	for ; t > 0.1; factor *= 2 {
		t /= 1 + math.Sqrt(1+float64(t*t))
	}
	sum := 0.0
	for _, c := range [...]float64{1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1} {
		sum = c - float64(sum*t*t)
	}
	return float64(factor * t * sum)
}
