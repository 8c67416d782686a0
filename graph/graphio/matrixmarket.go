package graphio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/internal/textfile"
)

// A matrixKind is what the banner of a Matrix Market file says.
type matrixKind struct {
	dense     bool
	values    int // numbers in an entry: 0 for a pattern, 2 if complex
	symmetric bool
	skew      bool // no diagonal is stored
}

func parseBanner(banner string, patternOnly bool) (k matrixKind, err error) {
	words := strings.Fields(banner)
	if len(words) != 5 || words[1] != "matrix" ||
		!slices.Contains([]string{"coordinate", "array"}, words[2]) ||
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "complex", "pattern"}, words[3]) ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, words[4]) ||
		words[2] == "array" && words[3] == "pattern" {
		return k, textfile.Invalid("%s is not a banner such as \"%%%%MatrixMarket matrix coordinate real general\"", textfile.Quote(banner))
	}
	k = matrixKind{dense: words[2] == "array", values: 1, symmetric: words[4] != "general", skew: words[4] == "skew-symmetric"}
	switch words[3] {
	case "pattern":
		k.values = 0
	case "complex":
		k.values = 2
	}
	if !patternOnly && (k.values == 2 || k.skew && k.values > 0) {
		return k, fmt.Errorf("%w: a %s %s matrix has negative or complex entries (PatternOnly reads the edges without their weights)", graph.ErrWeight, words[3], words[4])
	}
	return k, nil
}

// readMatrixMarket reads entry (i, j) as an edge from i to j.
func readMatrixMarket(lines *textfile.Reader, p *preamble, b *builder) error {
	k, err := parseBanner(p.banner, b.patternOnly)
	if err != nil {
		return atLine(p.bannerLine, err)
	}
	entries, err := k.readSize(lines, b)
	if err != nil {
		return err
	}
	b.firstID, b.listing = 1, arcs
	if k.symmetric {
		b.listing = unorderedEdges
	}
	words := make([][]byte, 0, 5)
	found, row, column := int64(0), k.firstRow(0), 0
	for lines.Next() {
		if words = textfile.Fields(words, lines.Bytes()); len(words) == 0 || words[0][0] == '%' {
			continue
		}
		if found++; found > entries {
			return textfile.Invalid("more entries than the %d that the header promises", entries)
		}
		if k.dense {
			err = k.denseEntry(words, row, column, b)
			if row++; row == b.n {
				column++
				row = k.firstRow(column)
			}
		} else {
			err = k.sparseEntry(words, b)
		}
		if err != nil {
			return err
		}
	}
	if found < entries {
		return cutShort(entries, found, "entries")
	}
	return nil
}

// readSize reads the size line, and returns the number of entries to come.
func (k matrixKind) readSize(lines *textfile.Reader, b *builder) (entries int64, err error) {
	if !lines.Next() {
		return 0, errNoGraph
	}
	words := textfile.Fields(make([][]byte, 0, 4), lines.Bytes())
	form := "rows columns entries"
	if k.dense {
		form = "rows columns"
	}
	var size [4]int64
	ok := len(words) == len(strings.Fields(form))
	for i := 0; ok && i < len(words); i++ {
		size[i], ok = textfile.Count(words[i])
	}
	if !ok {
		return 0, textfile.Invalid("%s is not the size of the matrix, %q", textfile.Quote(lines.Bytes()), form)
	}
	n := size[0]
	if err := b.promise(max(n, size[1]), size[2]); err != nil {
		return 0, err
	}
	if n != size[1] {
		return 0, textfile.Invalid("the matrix is %d by %d, but that of a graph is square", n, size[1])
	}
	b.n = int(n)
	switch {
	case !k.dense:
		return size[2], nil
	case k.skew:
		return n * (n - 1) / 2, nil
	case k.symmetric:
		return n * (n + 1) / 2, nil
	}
	return n * n, nil
}

// firstRow returns the row at which a dense matrix starts to store a column.
func (k matrixKind) firstRow(column int) int {
	switch {
	case k.skew:
		return column + 1
	case k.symmetric:
		return column
	}
	return 0
}

// denseEntry adds an edge unless the entry is zero.
func (k matrixKind) denseEntry(words [][]byte, row, column int, b *builder) error {
	if len(words) != k.values {
		return textfile.Invalid("an entry of this matrix is %d number(s) on a line", k.values)
	}
	zero := true
	for _, word := range words {
		x, err := textfile.Float(word)
		if err != nil && !textfile.IsNumber(word) {
			return err
		}
		zero = zero && x == 0 && err == nil
	}
	if zero {
		return nil
	}
	weight, err := b.edgeWeight(words[0])
	if err != nil {
		return err
	}
	return b.addEdge(row, column, weight)
}

func (k matrixKind) sparseEntry(words [][]byte, b *builder) error {
	if len(words) != 2+k.values && !(b.patternOnly && len(words) >= 2) {
		return textfile.Invalid("by the banner an entry is a row, a column and %d value(s) (PatternOnly ignores values)", k.values)
	}
	row, err := parseID(words[0], 1, b.n)
	if err != nil {
		return err
	}
	column, err := parseID(words[1], 1, b.n)
	if err != nil {
		return err
	}
	weight := 1.0
	if len(words) > 2 {
		if weight, err = b.edgeWeight(words[2]); err != nil {
			return err
		}
	}
	return b.addEdge(row-1, column-1, weight)
}
