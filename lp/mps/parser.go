package mps

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/graphcert/graphcert/lp"
)

type section int

const (
	start section = iota
	title
	objsense
	objname
	rows
	columns
	rhs
	ranges
	bounds
	endata
	unsupported
)

func sectionOf(word string) (section, bool) {
	switch strings.ToUpper(word) {
	case "NAME":
		return title, true
	case "OBJSENSE", "OBJSENS":
		return objsense, true
	case "OBJNAME":
		return objname, true
	case "ROWS":
		return rows, true
	case "COLUMNS":
		return columns, true
	case "RHS":
		return rhs, true
	case "RANGES":
		return ranges, true
	case "BOUNDS":
		return bounds, true
	case "ENDATA":
		return endata, true
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS",
		"INDICATORS", "LAZYCONS", "USERCUTS", "GENCONS", "PWLOBJ":
		return unsupported, true
	}
	return start, false
}

// objective stands for the objective row in parser.rowIndex.
const objective = -1

// A parser builds a problem from the lines of a file in one format.
type parser struct {
	fixed   bool
	section section
	seen    [endata + 1]bool
	number  int // of the current line
	fields  []string

	problem       lp.Problem
	rowIndex      map[string]int
	columnIndex   map[string]int
	rows          []rowState
	columns       []columnState
	objectiveName string
	hasObjective  bool
	hasOffset     bool
	hasCost       bool           // the current column has one
	sets          [endata]string // the set in use, by section
	notes         nameNotes
}

// A rowState holds what decides the bounds of a row.
type rowState struct {
	kind       byte // N, E, L or G
	rhs, width number
	line       int // the last to change the bounds
}

// A columnState holds what decides the bounds of a column, besides their values.
type columnState struct {
	hasLower, semicontinuous bool
	line                     int // the last to change the bounds
}

func newParser(fixed bool) *parser {
	return &parser{fixed: fixed, rowIndex: map[string]int{}, columnIndex: map[string]int{}}
}

func (p *parser) line(number int, text string) error {
	p.number = number
	if note, ok := strings.CutPrefix(text, notePrefix); ok {
		return p.notes.read(note)
	}
	p.fields = splitFree(p.fields[:0], text)
	f := p.fields
	if len(f) == 0 {
		return nil
	}
	if s, ok := p.header(text, f); ok {
		return p.enter(s, text, f)
	}
	if p.section == endata {
		return nil
	}
	if p.fixed && p.section >= rows {
		var ok bool
		if f, ok = splitFixed(f[:0], text); !ok {
			return syntaxf("text outside the fields of the fixed format, which earlier lines use")
		}
	}
	f = p.dropComment(f)
	if len(f) == 0 {
		return nil
	}
	switch p.section {
	case objsense:
		return p.sense(f)
	case objname:
		p.objectiveName = strings.TrimSpace(text)
		return nil
	case rows:
		return p.row(f)
	case columns:
		return p.column(f)
	case rhs, ranges:
		return p.sides(f)
	case bounds:
		return p.bound(f)
	}
	return syntaxf("found %.40q, want a section such as NAME or ROWS", f[0])
}

// header reports whether the line opens a section. Free files may indent a
// header or start data in the first column, so the indent alone does not say.
func (p *parser) header(text string, f []string) (section, bool) {
	indented := isBlank(text[0])
	if indented && len(f) > 1 && p.section != start {
		return start, false
	}
	s, ok := sectionOf(f[0])
	switch {
	case p.section == endata:
		return s, s == unsupported // some programs append a quadratic objective
	case p.section == objname && p.objectiveName == "" && indented:
		return start, false
	case p.section >= columns && len(f) >= 3 && p.seen[min(s, endata)]:
		return start, false
	}
	return s, ok
}

func (p *parser) enter(s section, text string, f []string) error {
	switch {
	case s == unsupported:
		return fmt.Errorf("%w: a linear program has no place for the section %s", errors.ErrUnsupported, f[0])
	case p.seen[s]:
		return syntaxf("a second %s section", f[0])
	case s > rows && !p.seen[rows]:
		return syntaxf("%s before ROWS", f[0])
	case s == objname && p.seen[rows]:
		return syntaxf("OBJNAME after ROWS")
	case s > rows && p.objectiveName != "" && !p.hasObjective:
		return syntaxf("OBJNAME names %.40q, which is not an N row", p.objectiveName)
	}
	p.section, p.seen[s] = s, true
	_, rest, _ := strings.Cut(text, f[0])
	rest = strings.TrimSpace(rest)
	switch {
	case s == title:
		if len(f) > 2 && f[len(f)-1] == "FREE" {
			rest = strings.TrimSpace(strings.TrimSuffix(rest, "FREE"))
		}
		p.problem.Name = rest
	case s == objname:
		p.objectiveName = rest
	case s == objsense && len(f) > 1:
		return p.sense(f[1:])
	}
	return nil
}

// dropComment cuts f at a dollar sign, unless that starts a name.
func (p *parser) dropComment(f []string) []string {
	for k := 2; k < len(f); k++ {
		if f[k][0] != '$' {
			continue
		}
		_, isRow := p.rowIndex[f[k]]
		_, isColumn := p.columnIndex[f[k]]
		if !isRow && !isColumn && (p.section == rows || k > 2) {
			return f[:k]
		}
	}
	return f
}

func (p *parser) sense(f []string) error {
	switch word := strings.Join(f, " "); strings.ToUpper(word) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		p.problem.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
		p.problem.Maximize = false
	default:
		return syntaxf("the sense is %.40q, want MIN or MAX", word)
	}
	return nil
}

func (p *parser) row(f []string) error {
	kind := strings.ToUpper(f[0])
	if len(f) != 2 || len(kind) != 1 || !strings.Contains("NELG", kind) {
		return syntaxf("found %.40q, want N, E, L or G and the name of a row", strings.Join(f, " "))
	}
	name := strings.Clone(f[1])
	if _, ok := p.rowIndex[name]; ok {
		return syntaxf("a second row named %.40q", name)
	}
	if kind == "N" && !p.hasObjective && (p.objectiveName == "" || p.objectiveName == name) {
		p.rowIndex[name], p.hasObjective = objective, true
		return nil
	}
	p.rowIndex[name] = len(p.rows)
	p.rows = append(p.rows, rowState{kind: kind[0]})
	p.problem.Rows = append(p.problem.Rows, lp.Row{Name: name})
	return nil
}

// entry reads the name of a row and a number.
func (p *parser) entry(name, value string) (int, number, error) {
	i, ok := p.rowIndex[name]
	if !ok {
		return 0, number{}, syntaxf("ROWS has no row %.40q", name)
	}
	n, err := parseNumber(value)
	return i, n, err
}

func (p *parser) column(f []string) error {
	if len(f) >= 3 && strings.EqualFold(f[len(f)-2], "'MARKER'") {
		switch kind := f[len(f)-1]; strings.ToUpper(kind) {
		case "'INTORG'", "'INTEND'":
			return nil
		default:
			return fmt.Errorf("%w: the marker %.40q", errors.ErrUnsupported, kind)
		}
	}
	if len(f) != 3 && len(f) != 5 {
		return syntaxf("found %.40q, want a column and one or two pairs of row and value", strings.Join(f, " "))
	}
	j := len(p.columns) - 1
	if j < 0 || p.problem.Columns[j].Name != f[0] {
		if _, ok := p.columnIndex[f[0]]; ok {
			return syntaxf("the column %.40q starts a second time", f[0])
		}
		j++
		name := strings.Clone(f[0])
		p.columnIndex[name], p.hasCost = j, false
		p.columns = append(p.columns, columnState{})
		p.problem.Columns = append(p.problem.Columns, lp.Column{Name: name, Upper: math.Inf(1)})
	}
	for k := 1; k < len(f); k += 2 {
		i, n, err := p.entry(f[k], f[k+1])
		if err != nil {
			return err
		}
		if math.IsInf(n.value, 0) {
			return syntaxf("the coefficient %.40q is not finite", f[k+1])
		}
		var repeated bool
		if i == objective {
			repeated, p.hasCost = p.hasCost, true
			p.problem.Columns[j].Cost = n.value
		} else {
			r := &p.problem.Rows[i]
			repeated = len(r.Terms) > 0 && r.Terms[len(r.Terms)-1].Column == j
			r.Terms = append(r.Terms, lp.Term{Column: j, Value: n.value})
		}
		if repeated {
			return syntaxf("the column %.40q has a second value in the row %.40q", f[0], f[k])
		}
	}
	return nil
}
