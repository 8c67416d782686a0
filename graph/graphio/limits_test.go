package graphio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
)

func gzipped(text string) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	w.Write([]byte(text))
	w.Close()
	return packed.Bytes()
}

// bzipped is "1 2\n2 3\n".
const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x3b\x17\xf9\xf0\x00\x00\x02\x58\x00\x00\x10\x40\x00\x38\x00\x20\x00\x22\x1e\x8d\x06\x68\x15\x2a\x18\x5d\xc9\x14\xe1\x42\x40\xec\x5f\xe7\xc0"

func TestCompressedStreamCutOrAltered(t *testing.T) {
	for name, packed := range map[string][]byte{"gzip": gzipped("1 2\n2 3\n"), "bzip2": []byte(bzipped)} {
		const want = "1 2 3 | 1-2 2-3"
		if g, err := ReadGraph(bytes.NewReader(packed)); err != nil || describe(g) != want {
			t.Fatalf("%s: got another graph or %v", name, err)
		}
		for i := range packed {
			if g, err := ReadGraph(bytes.NewReader(packed[:i])); err == nil {
				t.Errorf("%s cut to %d bytes reads as %s", name, i, describe(g))
			}
			altered := bytes.Clone(packed)
			altered[i] ^= 0x10
			if g, err := ReadGraph(bytes.NewReader(altered)); err == nil && describe(g) != want {
				t.Errorf("%s altered at byte %d reads as %s", name, i, describe(g))
			}
		}
	}
}

// An endless reader repeats its text.
type endless struct {
	text []byte
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestHostileInputCostsLittle(t *testing.T) {
	bomb := func(unit string) io.Reader { return &endless{text: gzipped(strings.Repeat(unit, 1<<20/len(unit)))} }
	for _, c := range []struct {
		why       string
		r         io.Reader
		kind      error
		says      string
		megabytes uint64
	}{
		{"2^40 vertices", strings.NewReader("p sp 1099511627776 1\n"), errTooLarge, "Limits.Vertices", 1},
		{"10^9 vertices", strings.NewReader("p edge 1000000000 0\n"), errTooLarge, "Limits.Vertices", 1},
		{"10^30 edges", strings.NewReader("p edge 2 1" + strings.Repeat("0", 30) + "\n"), errTooLarge, "Limits.Edges", 1},
		{"METIS", strings.NewReader("1099511627776 1\n2\n1\n"), errTooLarge, "Limits.Vertices", 1},
		{"Matrix Market", strings.NewReader(mtxSym + "1000000000 1000000000 1\n"), errTooLarge, "Limits.Vertices", 1},
		{"SNAP", strings.NewReader("# Nodes: 1099511627776 Edges: 1\n1 2\n"), errTooLarge, "Limits.Vertices", 1},
		{"a false promise within the limits", strings.NewReader("p sp 30000000 100000000\nn 30000000 2\na 1 2 3\n"), errShort, "promises", 1},
		{"endless line", &endless{text: bytes.Repeat([]byte("1"), 4096)}, errTooLarge, "Limits.LineBytes", 16},
		{"endless quote", io.MultiReader(strings.NewReader(`a,"`), &endless{text: []byte(strings.Repeat("b", 999) + "\n")}), errTooLarge, "Limits.LineBytes", 32},
		{"bomb of zeros", bomb("\x00"), errTooLarge, "Limits.Expansion", 16},
		{"bomb of line ends", bomb("\n"), errTooLarge, "Limits.Expansion", 2},
		{"bomb of comments", bomb("# x\n"), errTooLarge, "Limits.Expansion", 2},
		{"bomb of DIMACS comments", bomb("c x\n"), errTooLarge, "Limits.Expansion", 2},
		{"bomb of one edge", bomb("1 2\n"), errTooLarge, "Limits.Expansion", 32},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := ReadGraph(c.r)
		runtime.ReadMemStats(&after)
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v", c.why, err)
		}
		if used := (after.TotalAlloc - before.TotalAlloc) >> 20; used >= c.megabytes {
			t.Errorf("%s: allocated %d MiB", c.why, used)
		}
	}
}

func TestLimitsMove(t *testing.T) {
	const text = "1 2\n2 30\n"
	testBad(t, []badFile{
		{"vertices", text, errTooLarge, 2, "Limits.Vertices", with(WithLimits(Limits{Vertices: 2}))},
		{"edges", text, errTooLarge, 2, "Limits.Edges", with(WithLimits(Limits{Edges: 1}))},
		{"line", text, errTooLarge, 2, "Limits.LineBytes", with(WithLimits(Limits{LineBytes: 3}))},
		{"bytes", text, errTooLarge, 1, "Limits.Bytes", with(WithLimits(Limits{Bytes: 8}))},
	})
	if _, err := ReadGraph(strings.NewReader(text), WithLimits(Limits{Vertices: 3, Edges: 2, LineBytes: 4, Bytes: 9})); err != nil {
		t.Errorf("at the limits: %v", err)
	}
	padded := gzipped("#" + strings.Repeat(" ", 5<<20) + "\n" + text)
	if _, err := ReadGraph(bytes.NewReader(padded), WithLimits(Limits{LineBytes: 6 << 20, Expansion: 2000})); err != nil {
		t.Errorf("with raised limits: %v", err)
	}
}

func TestNoAllocationForEachLine(t *testing.T) {
	const more = 20000
	for name, file := range map[string]func(m int) string{
		"DIMACS":        func(m int) string { return fmt.Sprintf("p sp 2 %d\n", m) + strings.Repeat("a 1 2 803\n", m) },
		"no p line":     func(m int) string { return strings.Repeat("a 100 200 0.5\n", m) },
		"METIS":         func(m int) string { return fmt.Sprintf("%d 1\n2\n1\n", m) + strings.Repeat("\n", m-2) },
		"Matrix Market": func(m int) string { return mtxReal + fmt.Sprintf("2 2 %d\n", m) + strings.Repeat("1 2 1.5e3\n", m) },
		"SNAP":          func(m int) string { return strings.Repeat("100\t200\n", m) },
		"CSV":           func(m int) string { return "from;to;km\n" + strings.Repeat("Zürich;\"Bern\";1,5\n", m) },
	} {
		allocations := func(text string) float64 {
			return testing.AllocsPerRun(1, func() {
				if _, err := ReadGraph(strings.NewReader(text)); err != nil {
					t.Fatalf("%s: %v", name, err)
				}
			})
		}
		if extra := allocations(file(2*more)) - allocations(file(more)); extra > more/100 {
			t.Errorf("%s: %v allocations for %d more lines", name, extra, more)
		}
	}
}
