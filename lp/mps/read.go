package mps

import (
	"fmt"
	"io"
	"os"

	"github.com/graphcert/graphcert/lp"
)

// Read reads a problem from r, to the end of the stream. Rows and columns keep
// the order and the names of the file. An error is a [*ParseError].
func Read(r io.Reader) (*lp.Problem, error) {
	d := detector{parser: newParser(false), mayBeFixed: true}
	lines, err := eachLine(r, d.line)
	if err != nil {
		return nil, err
	}
	if d.parser.section != endata {
		return nil, &ParseError{max(lines, 1), fmt.Errorf("%w: ENDATA is missing", io.ErrUnexpectedEOF)}
	}
	return d.parser.finish()
}

// ReadFile is [Read] on the named file. Its errors name the file.
func ReadFile(path string) (*lp.Problem, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("mps: %w", err)
	}
	defer f.Close()
	p, err := Read(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

// A detector parses in the free format, and keeps the lines for as long as they
// fit the fixed one, so that it can start again in that format after an error.
type detector struct {
	parser     *parser
	mayBeFixed bool
	kept       []keptLine
}

type keptLine struct {
	number int
	text   string
}

func (d *detector) line(number int, text string) error {
	if d.mayBeFixed && isBlank(text[0]) && d.parser.section >= rows && d.parser.section != endata {
		var fields [len(fixedFields)]string
		if _, d.mayBeFixed = splitFixed(fields[:0], text); !d.mayBeFixed {
			d.kept = nil
		}
	}
	if d.mayBeFixed && d.parser.section != endata {
		d.kept = append(d.kept, keptLine{number, text})
	}
	freeErr := d.parser.line(number, text)
	if freeErr == nil {
		return nil
	}
	if !d.mayBeFixed || d.parser.section == endata {
		return &ParseError{number, freeErr}
	}
	d.parser, d.mayBeFixed = newParser(true), false
	for _, l := range d.kept {
		if d.parser.line(l.number, l.text) != nil {
			return &ParseError{number, freeErr}
		}
	}
	d.kept = nil
	return nil
}
