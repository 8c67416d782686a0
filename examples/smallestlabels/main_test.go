package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/hublabel"
)

func TestRun(t *testing.T) {
	file, saved := filepath.Join(t.TempDir(), "ring.txt"), filepath.Join(t.TempDir(), "ring.hubs")
	if err := os.WriteFile(file, []byte("a b\nb c\nc d\nd e\ne f\nf a\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args []string
		want string // in the output or the error, with single spaces
	}{
		{[]string{"-time", "0s"}, "120 vertices"},
		{[]string{"-save", saved, file}, "auto 15 15 optimal 2.50"},
		{[]string{"-p", "inf", file}, "auto 3 3 optimal"},
		{[]string{"-p", "0", file}, "must be at least 1"},
		{[]string{"-save", file, file}, "would overwrite"},
	} {
		var out strings.Builder
		if err := run(context.Background(), c.args, &out, &out); err != nil {
			out.WriteString(err.Error())
		}
		if !strings.Contains(strings.Join(strings.Fields(out.String()), " "), c.want) {
			t.Errorf("%q printed %q, want %q", c.args, out.String(), c.want)
		}
	}
	l, err := hublabel.Open(saved)
	if err != nil {
		t.Fatal(err)
	}
	defer l.Close()
	if l.Cost(1) != 15 {
		t.Errorf("the saved labeling has %v hubs", l.Cost(1))
	}
}
