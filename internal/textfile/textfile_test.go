package textfile

import (
	"errors"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/graph"
)

func TestLinesSurvivePreviewAndBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	ends := []string{"\n", "\r", "\r\n", "\r\r\n"}
	for range 10 {
		var text strings.Builder
		for range 200 {
			text.WriteString(strings.Repeat("x", rng.IntN(1<<rng.IntN(15))) + ends[rng.IntN(len(ends))])
		}
		text.WriteString("last")
		want := regexp.MustCompile("\r\r\n|\r\n|\r|\n").Split(text.String(), -1)
		r, err := NewReader(strings.NewReader(text.String()), Config{LineBytes: 1 << 14, Bytes: 1 << 30, Expansion: 1})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for r.Next() {
			if rng.IntN(4) == 0 {
				r.Back()
				continue
			}
			if got = append(got, string(r.Bytes())); r.Number() != len(got) {
				t.Fatalf("line %d has the number %d", len(got), r.Number())
			}
			if rng.IntN(20) == 0 {
				ahead, _ := r.Preview(rng.IntN(100000))
				for replay := r.Replay(ahead); replay.Next(); {
					if string(replay.Bytes()) != want[replay.Number()-1] {
						t.Fatalf("line %d differs in the preview", replay.Number())
					}
				}
			}
		}
		if !slices.Equal(got, want) || r.Err() != nil {
			t.Fatalf("got %d lines and %v, want the %d written", len(got), r.Err(), len(want))
		}
	}
}

func TestFloatRoundsNoInteger(t *testing.T) {
	for text, want := range map[string]float64{
		"007": 7, "+.5": 0.5, "0e9": 0, "3e+20": 3e20, "1e23": 1e23, "9007199254740992": 1 << 53, "18446744073709551616.0": 1 << 64,
	} {
		if got, err := Float([]byte(text)); got != want || err != nil {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "1_0", "0x1p2", "nan", "-inf", "1e999", "1e-999", "9007199254740993", "9007199254740993.0", "100000000000000000000000"} {
		if got, err := Float([]byte(text)); !errors.Is(err, graph.ErrWeight) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestAppendFloatRoundTrips(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		x := math.Ldexp(rng.Float64(), rng.IntN(200)-100)
		text := AppendFloat(nil, x)
		if got, err := Float(text); got != x || err != nil {
			t.Fatalf("%v as %s: got %v, %v", x, text, got, err)
		}
	}
}
