// Package benchdata finds the public benchmark files for tests and benchmarks.
package benchdata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the path of name, which uses slashes, in the folder that the
// environment variable GRAPHCERT_DATA names. Without it the test is skipped.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("GRAPHCERT_DATA")
	if dir == "" {
		tb.Skip("GRAPHCERT_DATA is not set")
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}
