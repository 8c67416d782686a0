package main

import (
	"image"
	"math"

	"github.com/graphcert/graphcert/graph"
)

// A colour has red, green and blue from 0 to 1.
type colour [3]float64

func colourAt(picture image.Image, p image.Point) colour {
	r, g, b, _ := picture.At(p.X, p.Y).RGBA()
	return colour{float64(r) / 0xffff, float64(g) / 0xffff, float64(b) / 0xffff}
}

func (c colour) squaredDistance(d colour) (sum float64) {
	for i := range c {
		sum += (c[i] - d[i]) * (c[i] - d[i])
	}
	return sum
}

// around returns the mean colour near a pixel.
func around(picture image.Image, p image.Point) (mean colour) {
	near := image.Rect(p.X-2, p.Y-2, p.X+3, p.Y+3).Intersect(picture.Bounds())
	for y := near.Min.Y; y < near.Max.Y; y++ {
		for x := near.Min.X; x < near.Max.X; x++ {
			for i, value := range colourAt(picture, image.Pt(x, y)) {
				mean[i] += value / float64(near.Dx()*near.Dy())
			}
		}
	}
	return mean
}

// Whole weights keep the proof exact.
const (
	alike    = 100 // between equal neighbours
	kinship  = 25  // at most, between a pixel and the region whose seed it resembles
	seedBond = 5 * (alike + kinship)
)

// pixelGraph has a vertex for each pixel, row by row, and then a terminal for each
// region. Neighbours are joined the more strongly the more they are alike. Each
// pixel is also drawn to the region whose seed it resembles most, since otherwise the
// cheapest cut would just ring the seeds.
func pixelGraph(picture image.Image, seeds [][]image.Point) (g *graph.Graph, terminals []int, err error) {
	width, n := picture.Bounds().Dx(), picture.Bounds().Dx()*picture.Bounds().Dy()
	colours := make([]colour, n)
	var edges []graph.Edge
	variance := 1e-4
	for v := range colours {
		colours[v] = colourAt(picture, image.Pt(v%width, v/width))
		for _, u := range []int{v - 1, v - width} {
			if u >= 0 && (u == v-width || v%width > 0) {
				edges = append(edges, graph.Edge{From: u, To: v, Weight: colours[u].squaredDistance(colours[v])})
				variance += edges[len(edges)-1].Weight / float64(2*n)
			}
		}
	}
	for i, e := range edges {
		edges[i].Weight = 1 + math.Round((alike-1)*math.Exp(-e.Weight/(2*variance)))
	}

	samples := make([][]colour, len(seeds))
	for i, pixels := range seeds {
		terminals = append(terminals, n+i)
		for _, p := range pixels {
			samples[i] = append(samples[i], around(picture, p))
			edges = append(edges, graph.Edge{From: p.Y*width + p.X, To: n + i, Weight: seedBond})
		}
	}
	for v, c := range colours {
		region, nearest, second := 0, math.Inf(1), math.Inf(1)
		for i := range samples {
			distance := math.Inf(1)
			for _, sample := range samples[i] {
				distance = min(distance, math.Sqrt(c.squaredDistance(sample)))
			}
			if second = min(second, max(nearest, distance)); distance < nearest {
				region, nearest = i, distance
			}
		}
		if weight := math.Round(kinship * (second - nearest) / (second + nearest + 1e-9)); weight > 0 {
			edges = append(edges, graph.Edge{From: v, To: n + region, Weight: weight})
		}
	}
	g, err = graph.New(n+len(seeds), edges)
	return g, terminals, err
}
