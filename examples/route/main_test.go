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
	trains, index := filepath.Join(dir, "trains.csv"), filepath.Join(dir, "trains.hubs")
	err := os.WriteFile(trains, []byte("from;to;minutes\nZürich Hbf;Olten;30,5\nOlten;Bern;26\nZürich Hbf;Bern;58\nChur;Arosa;60\n"), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args []string
		want string // in the output or the error
	}{
		{[]string{"-n", "500", "-verify"}, "verified every distance"},
		{[]string{"-n", "0"}, "0 vertices"},
		{[]string{trains, "Bern", "Zürich Hbf", "-save", index}, "Bern to Zürich Hbf: distance 56.5"},
		{[]string{index, "Zürich Hbf", "Bern"}, "Zürich Hbf > Olten > Bern"},
		{[]string{index, "Chur", "Bern"}, "Chur to Bern: no route"},
		{[]string{"-directed", trains, "Bern", "Olten"}, "no route"},
		{[]string{trains, "--", "Bern", "-1"}, `no vertex is named "-1"`},
		{[]string{trains, "Bern"}, "has no partner"},
		{[]string{"-save", trains, trains}, "would overwrite"},
		{[]string{"-verify", index}, "need a graph"},
		{[]string{filepath.Join(dir, "missing.gr")}, "missing.gr"},
	} {
		var stdout, stderr strings.Builder
		if err := run(context.Background(), c.args, &stdout, &stderr); err != nil {
			stdout.WriteString(err.Error())
		}
		if !strings.Contains(stdout.String(), c.want) || stderr.Len() > 0 {
			t.Errorf("%q printed %q and %q, want %q", c.args, stdout.String(), stderr.String(), c.want)
		}
	}
}
