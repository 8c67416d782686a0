// Package cli is the command-line handling that the examples share.
package cli

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
)

// Main runs a program, with a context that an interrupt cancels, and exits.
func Main(name string, run func(ctx context.Context, args []string, stdout, stderr io.Writer) error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second interrupt ends the program at once
	if err := run(ctx, os.Args[1:], os.Stdout, os.Stderr); err != nil && err != flag.ErrHelp {
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
		os.Exit(1)
	}
}

// Flags returns an empty set of flags with a line of usage.
func Flags(usage string, stderr io.Writer) *flag.FlagSet {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		fmt.Fprintf(stderr, "usage: %s\n\nWith no file, or -, an instance is generated.\n\n", usage)
		flags.PrintDefaults()
	}
	return flags
}

// Parse reads flags from anywhere before a "--". It returns the first other
// argument, with "" for none or "-", and the rest.
func Parse(flags *flag.FlagSet, args []string) (file string, rest []string, err error) {
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return "", nil, err
		}
		left := flags.Args()
		if used := len(args) - len(left); len(left) == 0 || used > 0 && args[used-1] == "--" {
			rest = append(rest, left...)
			break
		}
		rest, args = append(rest, left[0]), left[1:]
	}
	if len(rest) == 0 {
		return "", nil, nil
	}
	if rest[0] == "-" {
		return "", rest[1:], nil
	}
	return rest[0], rest[1:], nil
}

// SameFile reports whether two paths lead to one file.
func SameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(x, y)
}

// Vertices looks up vertices by name.
func Vertices(vertex func(string) (int, bool), names []string) ([]int, error) {
	vertices := make([]int, len(names))
	for i, name := range names {
		var ok bool
		if vertices[i], ok = vertex(name); !ok {
			return nil, fmt.Errorf("no vertex is named %q", name)
		}
	}
	return vertices, nil
}
