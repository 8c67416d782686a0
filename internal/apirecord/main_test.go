package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func linesOf(t *testing.T, source string) []string {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", "package p\n"+source, 0)
	if err != nil {
		t.Fatal(err)
	}
	p, err := new(types.Config).Check(module+"/p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return describe(p)
}

func TestChanges(t *testing.T) {
	const base = "const C = 1; type I interface{ M() }; type S struct{ A int }; func (S) M() {}; func F(a int) {}"
	record := filepath.Join(t.TempDir(), "api.txt")
	if err := os.WriteFile(record, nil, 0o600); err != nil || compare(record, linesOf(t, base), true) != nil {
		t.Fatal("cannot record:", err)
	}
	for _, c := range []struct{ old, changed, want string }{
		{"a int", "b int", ""},
		{"A int", "A int; b bool", ""},
		{"A int", "A, B int", "new"},
		{"A int", "A int; b []int", "gone"},
		{"A int", "A uint", "gone"},
		{"a int", "a ...int", "gone"},
		{"= 1", "= 2", "gone"},
		{"{ M() }", "{ M(); N() }", "gone"},
		{"(S)", "(*S)", "gone"},
	} {
		err := compare(record, linesOf(t, strings.Replace(base, c.old, c.changed, 1)), false)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q to %q gave %v, want %q", c.old, c.changed, err, c.want)
		}
	}
}
