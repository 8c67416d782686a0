package graphio

import "github.com/graphcert/graphcert/internal/textfile"

func readEdgeList(lines *textfile.Reader, p *preamble, b *builder) error {
	if p.direction == directed {
		b.listing = arcs
	}
	ids := newIDTable(b.limits.Vertices)
	words := make([][]byte, 0, 3)
	for lines.Next() {
		if words = textfile.Fields(words, lines.Bytes()); len(words) != 2 {
			return textfile.Invalid("an edge is two vertices")
		}
		from, _ := ids.cell(words[0])
		to, _ := ids.cell(words[1])
		if err := b.addEdge(from, to, 1); err != nil {
			return err
		}
	}
	ids.finish(b)
	return nil
}
