package main

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
)

// generate returns a noisy landscape, and a seed in its sky, sun, hill and lake.
func generate(side int) (image.Image, [][]image.Point) {
	picture, rng := image.NewRGBA(image.Rect(0, 0, side, side)), rand.New(rand.NewPCG(1, 2))
	for v := range side * side {
		x, y := float64(v%side)/float64(side), float64(v/side)/float64(side)
		c := colour{0.55, 0.7, 0.85}
		switch {
		case math.Hypot(x-0.4, 2.6*(y-0.8)) < 0.3+0.03*math.Sin(20*x):
			c = colour{0.2, 0.35, 0.6}
		case y > 0.5+0.08*math.Sin(7*x)+0.03*math.Sin(19*x):
			c = colour{0.3, 0.55, 0.3}
		case math.Hypot(x-0.72, y-0.24) < 0.13:
			c = colour{0.9, 0.8, 0.4}
		}
		for i := range c {
			c[i] += 0.2 * rng.NormFloat64()
		}
		picture.Set(v%side, v/side, c.rgba())
	}
	seed := func(x, y int) []image.Point { return []image.Point{{x * side / 100, y * side / 100}} }
	return picture, [][]image.Point{seed(20, 20), seed(72, 24), seed(88, 80), seed(40, 80)}
}

func (c colour) rgba() color.RGBA {
	channel := func(i int) uint8 { return uint8(math.Round(255 * min(1, max(0, c[i])))) }
	return color.RGBA{channel(0), channel(1), channel(2), 255}
}

// paint fills each region with its mean colour, outlines it, and marks the seeds.
func paint(picture image.Image, seeds [][]image.Point, part []int) image.Image {
	width, n := picture.Bounds().Dx(), len(part)-len(seeds)
	mean, count := make([]colour, len(seeds)), make([]float64, len(seeds))
	for v, region := range part[:n] {
		count[region]++
		for i, value := range colourAt(picture, image.Pt(v%width, v/width)) {
			mean[region][i] += (value - mean[region][i]) / count[region]
		}
	}
	out := image.NewRGBA(picture.Bounds())
	for v, region := range part[:n] {
		out.Set(v%width, v/width, mean[region].rgba())
		if v%width > 0 && part[v-1] != region || v >= width && part[v-width] != region {
			out.Set(v%width, v/width, color.Black)
		}
	}
	for _, pixels := range seeds {
		for _, p := range pixels {
			draw.Draw(out, image.Rect(p.X-1, p.Y-1, p.X+2, p.Y+2), image.NewUniform(color.RGBA{220, 0, 0, 255}), image.Point{}, draw.Src)
		}
	}
	return out
}
