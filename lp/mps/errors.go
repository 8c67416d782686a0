package mps

import (
	"errors"
	"fmt"
)

var (
	// ErrSyntax is wrapped by the error for text that is not MPS.
	ErrSyntax = errors.New("malformed MPS")

	// ErrTooLarge is wrapped by the error for input beyond the limits of the
	// package, and for a number that the format cannot hold.
	ErrTooLarge = errors.New("too large")
)

// A ParseError says at which line reading failed.
//
// Err wraps [ErrSyntax], [ErrTooLarge], [errors.ErrUnsupported],
// [io.ErrUnexpectedEOF] for a file cut short, [lp.ErrInvalid] for bounds with
// no number between them, or the error of the underlying reader.
type ParseError struct {
	Line int // counted from 1
	Err  error
}

// Error returns the line and the cause.
func (e *ParseError) Error() string { return fmt.Sprintf("mps: line %d: %v", e.Line, e.Err) }

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Err }

// syntaxf describes malformed text. Formats quote input with %.40q, so that a
// long field does not make a long message.
func syntaxf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrSyntax, fmt.Sprintf(format, args...))
}
