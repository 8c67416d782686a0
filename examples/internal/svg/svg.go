// Package svg draws points, lines and labels for the example programs.
//
// Coordinates are the caller's own, with y pointing up. The picture is fitted
// around them when it is written. Text is escaped, so it never becomes markup.
package svg

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"
)

// A Drawing is a list of shapes, painted in the order they were added. The zero
// value is empty. Shapes with a coordinate that is not finite are left out.
type Drawing struct {
	Title  string // shown above the picture
	shapes []shape
}

type kind int

const (
	dot kind = iota
	line
	label
)

type shape struct {
	kind           kind
	x1, y1, x2, y2 float64
	size           float64
	color, text    string
}

func (d *Drawing) add(s shape) {
	if sum := s.x1 + s.y1 + s.x2 + s.y2 + s.size; !math.IsNaN(sum) && !math.IsInf(sum, 0) {
		d.shapes = append(d.shapes, s)
	}
}

// Point adds a disc whose radius is in pixels. A viewer shows the tooltip, which
// may be empty, when the pointer rests on it.
func (d *Drawing) Point(x, y, radius float64, color, tooltip string) {
	d.add(shape{dot, x, y, x, y, radius, color, tooltip})
}

// Line adds a segment whose width is in pixels.
func (d *Drawing) Line(x1, y1, x2, y2, width float64, color string) {
	d.add(shape{line, x1, y1, x2, y2, width, color, ""})
}

// Label adds text beside a place.
func (d *Drawing) Label(x, y float64, text string) { d.add(shape{label, x, y, x, y, 0, "", text}) }

// Color returns the i-th of a sequence of colours in which neighbours differ well.
func Color(i int) string {
	hue := math.Mod(210+137.508*float64(i), 360) * math.Pi / 180
	channel := func(phase float64) int { return int(125 + 95*math.Cos(hue-phase*2*math.Pi/3)) }
	return fmt.Sprintf("#%02x%02x%02x", channel(0), channel(1), channel(2))
}

const side, margin = 800, 60 // in pixels

// WriteTo writes the drawing as an SVG document.
func (d *Drawing) WriteTo(w io.Writer) (int64, error) {
	var left, right, bottom, top float64
	for i, s := range d.shapes {
		if i == 0 {
			left, right, bottom, top = s.x1, s.x1, s.y1, s.y1
		}
		left, right = min(left, s.x1, s.x2), max(right, s.x1, s.x2)
		bottom, top = min(bottom, s.y1, s.y2), max(top, s.y1, s.y2)
	}
	extent := max(right-left, top-bottom, math.SmallestNonzeroFloat64)
	px := func(x float64) float64 { return margin + (x-left)/extent*side }
	py := func(y float64) float64 { return margin + (top-y)/extent*side }

	var b bytes.Buffer
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %.0f" font-family="sans-serif" font-size="12">`+"\n", side+2*margin, py(bottom)+margin)
	b.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	if d.Title != "" {
		fmt.Fprintf(&b, `<text x="%d" y="28" font-size="15">%s</text>`+"\n", margin, escape(d.Title))
	}
	for _, s := range d.shapes {
		x, y := px(s.x1), py(s.y1)
		switch s.kind {
		case dot:
			fmt.Fprintf(&b, `<circle cx="%.1f" cy="%.1f" r="%g" fill="%s">`, x, y, s.size, escape(s.color))
			if s.text != "" {
				fmt.Fprintf(&b, "<title>%s</title>", escape(s.text))
			}
			b.WriteString("</circle>\n")
		case line:
			fmt.Fprintf(&b, `<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke-width="%g" stroke="%s"/>`+"\n", x, y, px(s.x2), py(s.y2), s.size, escape(s.color))
		case label:
			fmt.Fprintf(&b, `<text x="%.1f" y="%.1f">%s</text>`+"\n", x+6, y-6, escape(s.text))
		}
	}
	b.WriteString("</svg>\n")
	return b.WriteTo(w)
}

// escape also replaces the characters that XML cannot hold.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder never fails
	return b.String()
}
