package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRun(t *testing.T) {
	dir := t.TempDir()
	apes, ring := filepath.Join(dir, "apes.nwk"), filepath.Join(dir, "ring.txt")
	dot, stored := filepath.Join(dir, "apes.dot"), filepath.Join(dir, "apes.json")
	for path, text := range map[string]string{apes: "(((Homo,Pan)Hominini,Gorilla)Homininae,Pongo)Hominidae;", ring: "1 2\n2 3\n3 1\n"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args []string
		want string // in the output or the error
	}{
		{nil, "proved optimal"},
		{[]string{"-p", "inf", apes}, "at most 3; proved optimal"},
		{[]string{apes, "Pan", "-verify"}, "verified"},
		{[]string{apes, "Pan", "-dot", dot, "-json", stored}, `ask "Pan": found`},
		{[]string{apes, "-dot", apes}, "exists"},
		{[]string{apes, "Felis"}, `no vertex is named "Felis"`},
		{[]string{apes, "Pan", "Homo"}, "too many"},
		{[]string{"-p", "0.5"}, "at least 1"},
		{[]string{ring}, `the cycle "1" - "2" - "3" - "1"`},
	} {
		var stdout, stderr strings.Builder
		if err := run(context.Background(), c.args, &stdout, &stderr); err != nil {
			stdout.WriteString(err.Error())
		}
		if !strings.Contains(stdout.String(), c.want) || stderr.Len() > 0 {
			t.Errorf("%q printed %q and %q, want %q", c.args, stdout.String(), stderr.String(), c.want)
		}
	}
	for path, want := range map[string]string{dot: `label="Gorilla"`, stored: `"optimal":true`} {
		if text, err := os.ReadFile(path); err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s holds %q, want %q: %v", path, text, want, err)
		}
	}
}
