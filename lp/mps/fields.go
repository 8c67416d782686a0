package mps

import (
	"strings"
	"unicode/utf8"
)

// fixedFields holds the start and end, counted from 0, of each field of the
// fixed format.
var fixedFields = [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// cardWidth is where the sequence number of a punched card starts.
const cardWidth = 72

func isBlank(c byte) bool { return c <= ' ' }

// splitFree appends the blank-separated fields of line to dst.
func splitFree(dst []string, line string) []string {
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && !isBlank(line[i]) {
			i++
		}
		if i > start {
			dst = append(dst, line[start:i])
		}
	}
	return dst
}

// splitFixed appends the fields of line that are not empty to dst. It reports
// false if the line has text between the fixed fields.
//
// Editors align characters and programs often align bytes, so both are tried.
func splitFixed(dst []string, line string) ([]string, bool) {
	if utf8.RuneCountInString(line) != len(line) {
		if fields, ok := splitColumns(dst, []rune(line), func(r []rune) string { return string(r) }); ok {
			return fields, true
		}
	}
	return splitColumns(dst, []byte(line), func(b []byte) string { return string(b) })
}

func splitColumns[T byte | rune](dst []string, line []T, text func([]T) string) ([]string, bool) {
	part := func(from, to int) string {
		return strings.TrimSpace(text(line[min(from, len(line)):min(to, len(line))]))
	}
	end := 0
	for k, f := range fixedFields {
		if part(end, f[0]) != "" {
			return dst, false
		}
		field := part(f[0], f[1])
		if (k == 2 || k == 4) && (field == "$" || strings.HasPrefix(field, "$ ")) {
			return dst, true
		}
		if field != "" {
			dst = append(dst, field)
		}
		end = f[1]
	}
	return dst, part(end, cardWidth) == ""
}
