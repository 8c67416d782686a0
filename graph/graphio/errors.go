package graphio

import (
	"errors"
	"fmt"
	"io"

	"github.com/graphcert/graphcert/internal/textfile"
)

// ErrAmbiguous reports a file that has more than one reading. The message names
// the value in doubt and the option that settles it.
var ErrAmbiguous = textfile.ErrAmbiguous

// A ParseError says where reading a file failed.
//
// Err wraps graph.ErrWeight for a bad weight, graph.ErrTooLarge past one of the
// [Limits], [io.ErrUnexpectedEOF] for a file that is cut short, [ErrAmbiguous],
// graph.ErrInvalid for any other fault of the file, or the error of the
// underlying reader.
type ParseError struct {
	Path string // empty for a stream
	Line int    // from 1, in the decompressed text
	Err  error
}

func (e *ParseError) Error() string {
	if e.Path == "" {
		return fmt.Sprintf("graphio: line %d: %v", e.Line, e.Err)
	}
	return fmt.Sprintf("graphio: %s: line %d: %v", e.Path, e.Line, e.Err)
}

// Unwrap returns Err.
func (e *ParseError) Unwrap() error { return e.Err }

// atLine places err on a line, unless it has one already.
func atLine(line int, err error) *ParseError {
	var placed *ParseError
	if !errors.As(err, &placed) {
		placed = &ParseError{Line: max(line, 1), Err: err}
	}
	return placed
}

func cutShort(promised, found int64, what string) error {
	return fmt.Errorf("%w: the header promises %d %s, but the file ends after %d", io.ErrUnexpectedEOF, promised, what, found)
}

var errNoWeightAtEnd = fmt.Errorf("%w: the last line has no line end, and lacks the weight that the line before it has", io.ErrUnexpectedEOF)
