package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// output returns what a run prints, and its error.
func output(args ...string) string {
	var out strings.Builder
	if err := run(context.Background(), args, &out, &out); err != nil {
		return out.String() + err.Error()
	}
	return out.String()
}

func write(t *testing.T, edges string) string {
	path := filepath.Join(t.TempDir(), "edges.csv")
	if err := os.WriteFile(path, []byte("from,to\n"+edges), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRun(t *testing.T) {
	star, other := write(t, "hub,a\nhub,b\nhub,c\n"), write(t, "hub,a\nhub,b\nb,c\n")
	saved := filepath.Join(t.TempDir(), "set.json")
	for _, c := range [][2]string{
		{output(), "verified in"},
		{output("-save", saved, "-gamma", "2", star), "optimal 3, proved by the LP; 2-stable\nindependent set of size 3: a, b, c"},
		{output("-check", saved, star), "optimal 3, proved by the LP; 2-stable"},
		{output("-check", saved, other), "certificate rejected"},
		{output("-check", star, star), "invalid character"},
		{output("-cover", "-exact", star), "vertex cover of size 1: hub"},
		{output("-margin", star), "stable at factors below 3"},
		{output("-planar", "0", star), "must be positive"},
		{output("-save", star, star), "would overwrite"},
		{output(star, other), "is extra"},
	} {
		if got, want := c[0], c[1]; !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
