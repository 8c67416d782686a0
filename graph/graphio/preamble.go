package graphio

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/graphcert/graphcert/internal/textfile"
)

// A preamble is what the # and % comments at the top of a file say.
type preamble struct {
	banner     string // of Matrix Market, in lower case
	bannerLine int

	stated                      direction
	konect                      bool
	bipartite                   bool
	statedVertices, statedEdges int64
	countsLine                  int

	lastComment     []byte // which may name the columns
	lastCommentLine int
	tight           []tightComment
}

// A tightComment has no space after its mark, so it may be an edge from a vertex
// such as "#go".
type tightComment struct {
	text []byte
	line int
}

var (
	snapCounts   = regexp.MustCompile(`^nodes:\s*(\d+)[\s,;]+edges:\s*(\d+)`)
	konectCounts = regexp.MustCompile(`^(\d+)\s+(\d+)\s+\d+$`)
	konectKind   = regexp.MustCompile(`^(sym|asym|bip)(\s+[a-z_-]+)?$`)
	graphKind    = regexp.MustCompile(`^(directed|undirected)($|\s*[:(]|\s+(graph|network|multigraph))`)
)

// readPreamble reads up to the first line that is neither blank nor a comment.
func readPreamble(lines *textfile.Reader, c *config) *preamble {
	p := &preamble{}
	const mostRead = 200 // comments; any more are only skipped
	for read := 0; lines.Next(); {
		line := bytes.TrimSpace(lines.Bytes())
		if len(line) == 0 {
			continue
		}
		if !c.isComment(line) || lines.Number() == c.headerLine {
			lines.Back()
			break
		}
		if read++; read <= mostRead && len(line) < 4096 {
			p.add(bytes.Clone(line), lines.Number())
		}
	}
	return p
}

// isComment reports whether line, which is not empty, starts with a comment mark.
func (c *config) isComment(line []byte) bool {
	if c.comments != nil {
		return strings.IndexByte(*c.comments, line[0]) >= 0
	}
	return line[0] == '#' || line[0] == '%'
}

func isTight(comment []byte) bool {
	return len(comment) > 1 && strings.IndexByte(" \t#%", comment[1]) < 0
}

func (p *preamble) add(comment []byte, line int) {
	p.lastComment, p.lastCommentLine = comment, line
	text := bytes.ToLower(bytes.Trim(comment, "#% \t,;"))
	if m := graphKind.FindSubmatch(text); m != nil && p.stated == unstated {
		if p.stated = undirected; string(m[1]) == "directed" {
			p.stated = directed
		}
	} else if m := snapCounts.FindSubmatch(text); m != nil {
		p.setCounts(m[1], m[2], line)
	} else if m := konectCounts.FindSubmatch(text); m != nil && p.konect {
		p.setCounts(m[2], m[1], line)
	} else if m := konectKind.FindSubmatch(text); m != nil && comment[0] == '%' {
		p.konect, p.bipartite = true, string(m[1]) == "bip"
		if p.stated = undirected; string(m[1]) == "asym" {
			p.stated = directed
		}
	} else if bytes.HasPrefix(text, []byte("matrixmarket")) && p.banner == "" {
		p.banner, p.bannerLine = string(text), line
	} else if isTight(comment) {
		p.tight = append(p.tight, tightComment{comment, line})
	}
}

func (p *preamble) setCounts(vertices, edges []byte, line int) {
	p.statedVertices, _ = textfile.Count(vertices)
	p.statedEdges, _ = textfile.Count(edges)
	p.countsLine = line
}
