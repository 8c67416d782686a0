package textfile

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A charset says what is known of the bytes that a Reader yields.
type charset int

const (
	undecided   charset = iota // only ASCII so far
	plainUTF8                  // by a byte-order mark, or by the first line that is not ASCII
	windows1252                // by the first line that is not ASCII
	transcoded                 // UTF-8 from a decoder, with U+FFFD where it failed
)

const byteOrderMark = "\ufeff"

// decode strips byte-order marks, and converts r to UTF-8 if its encoding is
// given or shows in its first bytes.
func decode(r io.Reader, given encoding.Encoding) (io.Reader, charset, error) {
	text := bufio.NewReader(r)
	head, err := text.Peek(512)
	if err != nil && err != io.EOF && len(head) == 0 {
		return nil, 0, err
	}
	if err := refuseBinary(head); err != nil {
		return nil, 0, err
	}
	if given == nil {
		given = wideEncoding(head)
	}
	set := undecided
	if given != nil {
		text, set = bufio.NewReader(given.NewDecoder().Reader(text)), transcoded
	}
	for {
		if head, _ := text.Peek(len(byteOrderMark)); string(head) != byteOrderMark {
			return text, set, nil
		}
		text.Discard(len(byteOrderMark)) // cannot fail after Peek
		set = max(set, plainUTF8)
	}
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16
// also by the zero halves of its ASCII characters.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xfe\xff"), !starts("\xff\xfe") && zeros[0] > 2*zeros[1]+len(head)/32:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > 2*zeros[0]+len(head)/32:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	}
	return nil
}

// Text returns the current line as UTF-8, valid until the next call. The first
// line that is not ASCII decides between UTF-8 and Windows-1252; a later line
// that disagrees is an error. Formats that hold only numbers need not call it.
func (r *Reader) Text() ([]byte, error) {
	line := r.line
	ascii := true
	for _, b := range line {
		if b == 0 {
			return nil, Invalid("a NUL byte, so this is not text, or needs WithEncoding")
		}
		ascii = ascii && b < utf8.RuneSelf
	}
	if ascii {
		return line, nil
	}
	valid := utf8.Valid(line)
	switch {
	case r.charset == transcoded:
		if !valid || bytes.ContainsRune(line, utf8.RuneError) {
			return nil, Invalid("%s holds bytes that its encoding does not allow; see WithEncoding", Quote(line))
		}
		return line, nil
	case valid && r.charset != windows1252:
		r.charset = plainUTF8
		return line, nil
	case valid || r.charset == plainUTF8:
		return nil, Ambiguous("%s is not in the encoding of the lines before it; name one with WithEncoding", Quote(line))
	}
	r.charset = windows1252
	r.decoded = r.decoded[:0]
	for _, b := range line {
		r.decoded = utf8.AppendRune(r.decoded, charmap.Windows1252.DecodeByte(b))
	}
	if !looksWestern(r.decoded) {
		return nil, Ambiguous("the text is not UTF-8, and in Windows-1252 it is the unlikely %s; name its code page with WithEncoding", Quote(r.decoded))
	}
	return r.decoded, nil
}

// looksWestern reports whether text lacks the usual marks of another code page
// read as Windows-1252: undefined bytes, long runs of accents, and symbols or
// accented capitals inside words.
func looksWestern(text []byte) bool {
	var before, last rune
	run := 0
	for _, c := range string(text) {
		if run++; c < utf8.RuneSelf {
			run = 0
		}
		if run > 3 || c == utf8.RuneError || c >= utf8.RuneSelf && unicode.IsControl(c) {
			return false
		}
		if last >= utf8.RuneSelf && unicode.IsLetter(before) && unicode.IsLower(c) &&
			!unicode.IsLower(last) && !strings.ContainsRune("’‘´–—·…\u00a0\u00ad", last) {
			return false
		}
		before, last = last, c
	}
	return true
}
