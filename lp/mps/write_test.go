package mps_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/graphcert/graphcert/internal/lpgen"
	"github.com/graphcert/graphcert/lp"
	"github.com/graphcert/graphcert/lp/mps"
)

func roundTrip(t *testing.T, p *lp.Problem) {
	t.Helper()
	var b strings.Builder
	if err := mps.Write(&b, p); err != nil {
		t.Fatal(err)
	}
	want := p.Clone()
	for _, r := range want.Rows {
		slices.SortFunc(r.Terms, func(a, b lp.Term) int { return a.Column - b.Column })
	}
	if got := read(t, b.String()); !reflect.DeepEqual(want, got) {
		t.Fatal(cmp.Diff(want, got))
	}
}

var awkwardNames = []string{
	"", "x", "x", "a b", " ", "\n", "Zürich", "\xff", "*", "$x", "'MARKER'", "RHS", "BND", "ENDATA", "FREE",
	"1", "-", "_", "_0_R1", "_1_OBJ", `"`, strings.Repeat("é", 600),
}

func rename(p *lp.Problem, rng *rand.Rand) {
	pick := func() string { return awkwardNames[rng.IntN(len(awkwardNames))] }
	p.Name = pick()
	for i := range p.Rows {
		p.Rows[i].Name = pick()
	}
	for j := range p.Columns {
		p.Columns[j].Name = pick()
	}
}

func TestRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(500) {
		p := lpgen.Random(seed, rng.IntN(8), rng.IntN(8))
		rename(p, rng)
		roundTrip(t, p)
	}
}

func TestRoundTripOfNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	p := &lp.Problem{Offset: math.MaxFloat64}
	for i := range 4000 {
		spread := []int{1, 60, 1170}[i%3]
		pick := func() float64 { return math.Ldexp(rng.Float64()-0.5, 96-rng.IntN(spread)-rng.IntN(2)*90) }
		a, b := pick(), pick()
		if i%7 == 0 {
			b = math.Nextafter(a, inf)
		}
		p.AddRow(min(a, b), max(a, b), lp.Term{Column: p.AddColumn(pick(), min(a, b), max(a, b)), Value: pick()})
	}
	roundTrip(t, p)
}

func TestWriteRefuses(t *testing.T) {
	for p, want := range map[*lp.Problem]error{
		nil:                                           lp.ErrInvalid,
		{Columns: []lp.Column{{Lower: 1}}}:            lp.ErrInvalid,
		{Columns: []lp.Column{{Upper: 1e30}}}:         mps.ErrTooLarge,
		{Rows: []lp.Row{{Lower: -1e31}}}:              mps.ErrTooLarge,
		{Rows: []lp.Row{{Lower: -9e29, Upper: 9e29}}}: mps.ErrTooLarge,
	} {
		var b bytes.Buffer
		if err := mps.Write(&b, p); !errors.Is(err, want) || b.Len() > 0 {
			t.Errorf("%v: wrote %d bytes with the error %v, want none and %v", p, b.Len(), err, want)
		}
	}
	r, w := io.Pipe()
	r.Close()
	if err := mps.Write(w, &lp.Problem{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the error of the writer", err)
	}
}

// Clp must find the same optimum in a written problem and in its written dual.
func TestClpReadsOutput(t *testing.T) {
	if _, err := exec.LookPath("clp"); err != nil {
		t.Skip("the clp command is not installed")
	}
	path := filepath.Join(t.TempDir(), "p.mps")
	optimum := regexp.MustCompile(`Optimal objective (\S+)`)
	rng := rand.New(rand.NewPCG(5, 6))
	solve := func(p *lp.Problem) float64 {
		rename(p, rng)
		var b bytes.Buffer
		if err := errors.Join(mps.Write(&b, p), os.WriteFile(path, b.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		sense := "-minimize"
		if p.Maximize {
			sense = "-maximize"
		}
		out, err := exec.Command("clp", path, sense, "-dualsimplex").CombinedOutput()
		match := optimum.FindSubmatch(out)
		if err != nil || match == nil {
			t.Fatalf("%v\n%s\n%s", err, out, &b)
		}
		v, err := strconv.ParseFloat(string(match[1]), 64)
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	for seed := range uint64(6) {
		p := lpgen.Solvable(seed, 12, 12)
		if primal, dual := solve(p), solve(lpgen.Dual(p)); math.Abs(primal-dual) > 1e-6 {
			t.Errorf("seed %d: the optimum is %v, and that of the dual %v", seed, primal, dual)
		}
	}
}
