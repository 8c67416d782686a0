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
	file, changed, saved := filepath.Join(dir, "a.csv"), filepath.Join(dir, "b.csv"), filepath.Join(dir, "cut.json")
	for path, weight := range map[string]string{file: "9", changed: "1"} {
		if err := os.WriteFile(path, []byte("from,to,weight\nhub,a,"+weight+"\nhub,b,2\nhub,c,3\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args []string
		want string // in the output or the error
	}{
		{[]string{"-k", "3"}, "verified in"},
		{[]string{"-save", saved, "-gamma", "2", file, "a", "b", "c"}, "optimal 5, proved by the LP; 2-stable\ncut 2 edges: hub-b, hub-c"},
		{[]string{"-check", saved, file, "a", "b", "c"}, "optimal 5, proved by the LP; 2-stable"},
		{[]string{"-check", saved, changed, "a", "b", "c"}, "certificate rejected"},
		{[]string{"-check", saved, "-node", file, "a", "b", "c"}, "graphcert/edge-multiway-cut"},
		{[]string{"-margin", file, "a", "b", "c"}, "stable at factors below 3"},
		{[]string{"-node", file, "a", "b", "c"}, "remove 1 vertices: hub"},
		{[]string{"-node", file, "a", "hub"}, "adjacent"},
		{[]string{file, "a", "d"}, `no vertex is named "d"`},
		{[]string{"-save", file, file}, "would overwrite"},
	} {
		var out strings.Builder
		if err := run(context.Background(), c.args, &out, &out); err != nil {
			out.WriteString(err.Error())
		}
		if !strings.Contains(out.String(), c.want) {
			t.Errorf("%q printed %q, want %q", c.args, out.String(), c.want)
		}
	}
}
