package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/graphcert/graphcert/graph"
)

// Digits reports whether text is one or more decimal digits.
func Digits[T string | []byte](text T) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return len(text) > 0
}

// Count parses decimal digits. A number past the range of an int64 gives
// math.MaxInt64, which every limit refuses.
func Count(text []byte) (n int64, ok bool) {
	for _, c := range text {
		switch {
		case c < '0' || c > '9':
			return 0, false
		case n >= math.MaxInt64/10:
			n = math.MaxInt64
		default:
			n = 10*n + int64(c-'0')
		}
	}
	return n, len(text) > 0
}

// IsNumber reports whether text has the form of a decimal number, NaN or infinity.
func IsNumber(text []byte) bool {
	_, err := strconv.ParseFloat(string(text), 64)
	return (err == nil || errors.Is(err, strconv.ErrRange)) && !bytes.ContainsAny(text, "xX_")
}

// Float parses a finite decimal number. A fraction, or a number with an
// exponent, becomes the nearest float64. An integer that a float64 cannot hold
// is an error, and so is a number that would become 0. Errors wrap
// [graph.ErrWeight].
func Float(text []byte) (float64, error) {
	if n, ok := Count(text); ok && n <= 1<<53 {
		return float64(n), nil
	}
	x, err := strconv.ParseFloat(string(text), 64)
	fault := ""
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange), bytes.ContainsAny(text, "xX_"):
		fault = "not a number"
	case math.IsNaN(x) || math.IsInf(x, 0):
		fault = "not a finite float64"
	case x == 0 && !isZero(text):
		fault = "too small for a float64"
	case math.Abs(x) >= 1<<53 && isRoundedInteger(text, x):
		fault = "a float64 cannot hold this integer; write it with an exponent to have it rounded"
	default:
		return x, nil
	}
	return 0, fmt.Errorf("%w %s: %s", graph.ErrWeight, Quote(text), fault)
}

func isZero(number []byte) bool {
	rest := bytes.TrimLeft(number, "+-0.")
	return len(rest) == 0 || rest[0] == 'e' || rest[0] == 'E'
}

func isRoundedInteger(number []byte, x float64) bool {
	whole, fraction, _ := bytes.Cut(bytes.TrimLeft(number, "+-0"), []byte("."))
	return Digits(whole) && len(bytes.Trim(fraction, "0")) == 0 &&
		string(whole) != strconv.FormatFloat(math.Abs(x), 'f', 0, 64)
}

// AppendFloat appends x in a form that [Float] reads back exactly, with no
// exponent if it is an integer below 1e21.
func AppendFloat(dst []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size >= 1e21 || size != 0 && size < 1e-6:
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	case size >= 1<<53:
		return strconv.AppendFloat(dst, x, 'f', 0, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}
