package graphio

import (
	"bytes"
	"math"

	"github.com/graphcert/graphcert/internal/textfile"
)

// A metisHeader is the line "vertices edges [fmt [ncon]]".
type metisHeader struct {
	vertices, edges int64
	sizes           int64 // 0 or 1 at the start of each line
	weights         int64 // vertex weights that follow
	edgeWeights     bool
}

func parseMETISHeader(line []byte) (h metisHeader, ok bool) {
	words := textfile.Fields(make([][]byte, 0, 5), line)
	if len(words) < 2 || len(words) > 4 {
		return h, false
	}
	var numbers [4]int64
	for i, word := range words {
		if numbers[i], ok = textfile.Count(word); !ok {
			return h, false
		}
	}
	code, ncon := numbers[2], numbers[3]
	h = metisHeader{numbers[0], numbers[1], code / 100, code / 10 % 10, code%10 == 1}
	ok = h.sizes <= 1 && h.weights <= 1 && code%10 <= 1 && ncon <= math.MaxInt32
	h.weights *= max(ncon, 1)
	return h, ok
}

func isMETISComment(line []byte) bool {
	word, _ := textfile.Field(line)
	return len(word) > 0 && (word[0] == '%' || word[0] == '#')
}

func isBlank(line []byte) bool { return len(bytes.TrimSpace(line)) == 0 }

// readMETIS reads one line for each vertex. Each edge is on the lines of both
// its ends, and is kept once.
func readMETIS(lines *textfile.Reader, _ *preamble, b *builder) error {
	if !lines.Next() {
		return errNoGraph
	}
	h, ok := parseMETISHeader(lines.Bytes())
	if !ok {
		return textfile.Invalid("%s is not a METIS header, \"vertices edges [fmt [ncon]]\"", textfile.Quote(lines.Bytes()))
	}
	if err := b.promise(h.vertices, h.edges); err != nil {
		return err
	}
	b.n, b.firstID, b.listing = int(h.vertices), 1, unorderedEdges
	b.promised *= 2
	b.limits.Edges *= 2 // an edge is held twice until the end

	var lineOf []int
	for lines.Next() {
		switch line := lines.Bytes(); {
		case isMETISComment(line):
		case len(lineOf) < b.n:
			if err := h.readVertex(line, len(lineOf), b); err != nil {
				return err
			}
			lineOf = append(lineOf, lines.Number())
		case !isBlank(line):
			return textfile.Invalid("more lines than the %d vertices that the METIS header promises (an empty line is a vertex)", b.n)
		}
	}
	// Joining lines, rather than ending them, loses a last empty one.
	lastIsEmpty := len(lineOf) == b.n-1 && len(b.edges) == b.promised && h.sizes+h.weights == 0
	if len(lineOf) < b.n && !lastIsEmpty {
		return cutShort(h.vertices, int64(len(lineOf)), "METIS vertex lines")
	}
	listed := int64(len(b.edges))
	second, single := pairOpposites(b.edges)
	if single >= 0 {
		e := b.edges[single]
		return atLine(lineOf[e.From], textfile.Invalid("METIS vertex %d lists %d with weight %v, but %[2]d does not list %[1]d with that weight", e.From+1, e.To+1, e.Weight))
	}
	b.edges = without(b.edges, second)
	// The two counts differ in how they treat loops.
	if found := int64(len(b.edges)); found != h.edges && listed != 2*h.edges {
		if found < h.edges {
			return cutShort(h.edges, found, "edges")
		}
		return textfile.Invalid("the file has %d edges where the METIS header promises %d", found, h.edges)
	}
	return nil
}

func (h *metisHeader) readVertex(line []byte, v int, b *builder) error {
	var word []byte
	for i := range h.sizes + h.weights {
		if word, line = textfile.Field(line); len(word) == 0 {
			return textfile.Invalid("METIS vertex %d lacks the size or weights that the header promises", v+1)
		}
		w, err := parseWeight(word)
		if err != nil {
			return err
		}
		if i == h.sizes {
			b.vertexWeights = append(b.vertexWeights, vertexWeight{v, w})
		}
	}
	for word, line = textfile.Field(line); len(word) > 0; word, line = textfile.Field(line) {
		id, err := parseID(word, 1, b.n)
		if err != nil {
			return err
		}
		weight := 1.0
		if h.edgeWeights {
			if word, line = textfile.Field(line); len(word) == 0 {
				return textfile.Invalid("METIS vertex %d lacks the weight of its edge to %d", v+1, id)
			}
			if weight, err = b.edgeWeight(word); err != nil {
				return err
			}
		}
		if len(b.edges) == b.promised {
			return textfile.Invalid("more edges than the %d that the METIS header promises", h.edges)
		}
		if err := b.addEdge(v, id-1, weight); err != nil {
			return err
		}
	}
	return nil
}
