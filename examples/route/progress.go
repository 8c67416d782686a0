package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/graphcert/graphcert/hublabel"
)

// A progressBar redraws one line of a terminal, and writes nothing to a file or
// a pipe.
type progressBar struct{ w io.Writer }

const barWidth = 40

func newProgressBar(w io.Writer) progressBar {
	if f, ok := w.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			return progressBar{f}
		}
	}
	return progressBar{io.Discard}
}

func (b progressBar) show(p hublabel.Progress) {
	fmt.Fprintf(b.w, "\r[%-*s] %3.0f%% %-10s", barWidth, strings.Repeat("#", int(p.Fraction*barWidth)), 100*p.Fraction, p.Stage)
}

func (b progressBar) clear() { fmt.Fprintf(b.w, "\r%*s\r", barWidth+18, "") }
