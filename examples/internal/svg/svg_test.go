package svg

import (
	"bytes"
	"encoding/xml"
	"math"
	"strings"
	"testing"
)

func TestTextStaysTextAndShapesFit(t *testing.T) {
	const text = `</text><script>"a" & 'b'</script>`
	d := Drawing{Title: text}
	d.Point(-5, 1e-3, 2, text, text)
	d.Point(5, 10.001, 2, Color(1), "")
	d.Point(math.NaN(), 0, 2, Color(2), "")
	d.Label(0, 5, text+"\x00")
	var b bytes.Buffer
	if _, err := d.WriteTo(&b); err != nil {
		t.Fatal(err)
	}
	var got struct {
		Texts   []string `xml:"text"`
		Circles []struct {
			X     float64 `xml:"cx,attr"`
			Y     float64 `xml:"cy,attr"`
			Title string  `xml:"title"`
		} `xml:"circle"`
	}
	if err := xml.Unmarshal(b.Bytes(), &got); err != nil || strings.Contains(b.String(), "<script") {
		t.Fatalf("%v in\n%s", err, &b)
	}
	if c := got.Circles; len(c) != 2 || c[0].Title != text || c[0].X != margin || c[0].Y != margin+side || c[1].Y != margin {
		t.Errorf("circles %+v", c)
	}
	if len(got.Texts) != 2 || got.Texts[0] != text || got.Texts[1] != text+"\ufffd" {
		t.Errorf("texts %q", got.Texts)
	}
}
