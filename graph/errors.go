package graph

import (
	"errors"
	"math"
)

// The constructors' errors wrap one of these and name the edge, vertex or
// entry at fault.
var (
	// ErrWeight reports a weight or distance that is negative, NaN or
	// infinite, or a total of them that a float64 cannot hold.
	ErrWeight = errors.New("invalid weight")
	// ErrInvalid reports any other malformed input: a vertex out of range, a
	// repeated name, a list of the wrong length.
	ErrInvalid = errors.New("invalid input")
	// ErrTooLarge reports input past a stated limit.
	ErrTooLarge = errors.New("input too large")
)

// maxTotal bounds the sum of all weights, and leaves room to add a few such
// sums without reaching infinity.
const maxTotal = math.MaxFloat64 / 16

const weightRule = "weights must be finite and not negative"

func validWeight(w float64) bool { return w >= 0 && w <= math.MaxFloat64 }
