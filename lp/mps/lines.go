package mps

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

const maxLine = 64 << 10

// eachLine calls visit with each line of r, and returns how many there were.
func eachLine(r io.Reader, visit func(number int, text string) error) (int, error) {
	b := bufio.NewReader(r)
	r = b
	if magic, _ := b.Peek(2); string(magic) == "\x1f\x8b" {
		z, err := gzip.NewReader(b)
		if err != nil {
			return 0, &ParseError{1, err}
		}
		r = z
	}
	s := bufio.NewScanner(r)
	s.Buffer(nil, maxLine)
	n := 0
	for s.Scan() {
		n++
		if err := visit(n, s.Text()); err != nil {
			return n, err
		}
	}
	if err := s.Err(); errors.Is(err, bufio.ErrTooLong) {
		return n, &ParseError{n + 1, fmt.Errorf("%w: a line of more than %d bytes", ErrLimit, maxLine)}
	} else if err != nil {
		return n, &ParseError{n + 1, err}
	}
	return n, nil
}
