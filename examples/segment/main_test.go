package main

import (
	"context"
	"image"
	"path/filepath"
	"strings"
	"testing"
)

func TestRun(t *testing.T) {
	first, second := filepath.Join(t.TempDir(), "first.png"), filepath.Join(t.TempDir(), "second.png")
	for _, c := range []struct {
		args []string
		want string // in the output or the error
	}{
		{[]string{"-size", "64", "-o", first}, "4 regions"},
		{[]string{"-o", second, first, "5,5+60,3", "5,60"}, "optimal"},
		{[]string{"-o", second, first, "5,5"}, "at least two"},
		{[]string{"-o", second, first, "5,5", "64,0"}, "outside"},
		{[]string{"-o", second, first, "5,5", "5;6"}, "form x,y"},
		{[]string{"-o", second, first, "5,5", "5,5"}, "twice"},
		{[]string{"-o", first, first, "5,5", "5,60"}, "would overwrite"},
		{[]string{"-o", second, "main.go", "5,5", "5,60"}, "not a PNG"},
	} {
		var out strings.Builder
		if err := run(context.Background(), c.args, &out, &out); err != nil {
			out.WriteString(err.Error())
		}
		if !strings.Contains(out.String(), c.want) {
			t.Errorf("%q printed %q, want %q", c.args, out.String(), c.want)
		}
	}
	picture, err := readPicture(first)
	if err != nil {
		t.Fatal(err)
	}
	at := func(x, y int) colour { return colourAt(picture, image.Pt(x, y)) }
	if sky, hill := at(2, 2), at(61, 61); sky != at(20, 20) || hill != at(61, 45) || sky == hill {
		t.Error("the sky and the hill are not each one region")
	}
}
