package table

import (
	"bytes"
	"strings"

	"github.com/graphcert/graphcert/internal/textfile"
)

// IsPlainInteger reports whether text is digits with no needless leading zero.
func IsPlainInteger[T string | []byte](text T) bool {
	return textfile.Digits(text) && (text[0] != '0' || len(text) == 1)
}

// needsEscape reports whether text, after any apostrophes, is empty or is
// something a spreadsheet would run as a formula or rewrite as a number or date.
func needsEscape(text []byte) bool {
	text = bytes.TrimLeft(text, "'")
	if len(text) == 0 || text[0] == '\t' || text[0] == '\r' || text[0] == '\n' {
		return true
	}
	const spreadsheetDigits = 15
	if IsPlainInteger(text) {
		return len(text) > spreadsheetDigits
	}
	text = bytes.TrimSpace(text)
	for _, start := range []string{"=", "+", "-", "@", "＝", "＋", "－", "＠"} {
		if bytes.HasPrefix(text, []byte(start)) {
			return true
		}
	}
	return bytes.ContainsAny(text, "0123456789") && text[0] != 'e' && text[0] != 'E' &&
		len(bytes.Trim(text, "0123456789.,:/+-eE% ")) == 0
}

// AppendText appends text as a field of a comma-separated row. An apostrophe in
// front keeps it text in a spreadsheet where it would not be; [Unescape] takes
// that off again.
func AppendText(dst []byte, text string) []byte {
	if needsEscape([]byte(text)) {
		text = "'" + text
	}
	if !strings.ContainsAny(text, "\",;|#% \t\r\n") && len(trim([]byte(text))) == len(text) {
		return append(dst, text...)
	}
	dst = append(dst, '"')
	dst = append(dst, strings.ReplaceAll(text, `"`, `""`)...)
	return append(dst, '"')
}

// Unescape removes the apostrophe that [AppendText] adds, and reports whether
// there was one. Any other apostrophe stays, as in 's-Hertogenbosch.
func Unescape(field []byte) (text []byte, escaped bool) {
	if len(field) > 0 && field[0] == '\'' && needsEscape(field[1:]) {
		return field[1:], true
	}
	return field, false
}
