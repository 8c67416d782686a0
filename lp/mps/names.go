package mps

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/graphcert/graphcert/lp"
)

// A name that MPS cannot hold is replaced by a stand-in, and comments record
// what it was:
//
//	*graphcert stand-ins _0_
//	*graphcert name _0_R7 "total cost"
//
// The first gives the prefix of every stand-in. One with no name comment stands
// for the empty name, and one with several for their concatenation.
const notePrefix = "*graphcert "

// maxName bounds a name as written, and each piece of one in a comment. Other
// readers have fixed buffers.
const maxName = 100

// nameNotes holds the comments that record names.
type nameNotes struct {
	prefix string
	pieces map[string][]string
}

func (n *nameNotes) read(note string) error {
	switch kind, rest, _ := strings.Cut(strings.TrimSpace(note), " "); kind {
	case "stand-ins":
		n.prefix = rest
	case "name":
		standIn, quoted, _ := strings.Cut(rest, " ")
		piece, err := strconv.Unquote(quoted)
		if err != nil {
			return syntaxf("the name %.40q is not a quoted string", quoted)
		}
		if n.pieces == nil {
			n.pieces = map[string][]string{}
		}
		n.pieces[standIn] = append(n.pieces[standIn], piece)
	}
	return nil
}

func (n *nameNotes) restore(name string) string {
	if n.prefix == "" || !strings.HasPrefix(name, n.prefix) {
		return name
	}
	return strings.Join(n.pieces[name], "")
}

// fileNames holds the names under which the parts of a problem are written.
type fileNames struct {
	problem, objective string
	rows, columns      []string
}

// writeNames chooses the names for p and writes the comments that record them.
func writeNames(w *bufio.Writer, p *lp.Problem) fileNames {
	prefix := unusedPrefix(p)
	fmt.Fprintf(w, "%sstand-ins %s\n", notePrefix, prefix)
	taken := map[string]bool{}
	choose := func(name, kind string, index int) string {
		if isPlain(name) && !taken[name] {
			taken[name] = true
			return name
		}
		standIn := prefix + kind + strconv.Itoa(index)
		for name != "" {
			k := min(len(name), maxName)
			fmt.Fprintf(w, "%sname %s %+q\n", notePrefix, standIn, name[:k])
			name = name[k:]
		}
		return standIn
	}
	names := fileNames{problem: choose(p.Name, "P", 0), objective: prefix + "OBJ"}
	clear(taken)
	for i, r := range p.Rows {
		names.rows = append(names.rows, choose(r.Name, "R", i))
	}
	clear(taken)
	for j, c := range p.Columns {
		names.columns = append(names.columns, choose(c.Name, "C", j))
	}
	return names
}

// unusedPrefix returns a prefix that no name in p has.
func unusedPrefix(p *lp.Problem) string {
	used := map[string]bool{}
	note := func(name string) {
		if strings.HasPrefix(name, "_") {
			used[name[:strings.IndexByte(name[1:], '_')+2]] = true
		}
	}
	note(p.Name)
	for _, r := range p.Rows {
		note(r.Name)
	}
	for _, c := range p.Columns {
		note(c.Name)
	}
	for k := 0; ; k++ {
		if prefix := "_" + strconv.Itoa(k) + "_"; !used[prefix] {
			return prefix
		}
	}
}

// isPlain reports whether readers of free MPS take name as it is.
func isPlain(name string) bool {
	if name == "" || len(name) > maxName || name == "+" || name == "-" || strings.ContainsAny(name[:1], `*$'"`) {
		return false
	}
	return !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' })
}
