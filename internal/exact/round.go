package exact

import (
	"math"
	"math/big"
	"math/bits"
)

// Floor returns the largest float64 that is at most s. Below the finite range
// that is -Inf, and above it math.MaxFloat64.
func (s *Sum) Floor() float64 { return s.round(-1) }

// Ceil returns the smallest float64 that is at least s. Above the finite range
// that is +Inf, and below it -math.MaxFloat64.
func (s *Sum) Ceil() float64 { return s.round(1) }

func (s *Sum) round(direction int) float64 {
	var w [words]uint64
	sign, low, high := s.magnitude(&w)
	if sign == 0 {
		return 0
	}
	length := 64*high + bits.Len64(w[high])
	code, inexact := math.Float64bits(math.MaxFloat64), true
	if length <= point+1024 {
		last := max(length-53, point-1074) // the lowest bit that a float64 keeps
		i, shift := last/64, uint(last%64)
		mantissa := w[i]>>shift | w[i+1]<<(64-shift)
		// The leading bit of a normal mantissa adds the missing 1 to the exponent.
		code = uint64(last-(point-1074))<<52 + mantissa
		inexact = 64*low+bits.TrailingZeros64(w[low]) < last
	}
	if inexact && sign == direction {
		code++
	}
	if sign < 0 && code != 0 {
		code |= 1 << 63
	}
	return math.Float64frombits(code)
}

// Floor returns the largest float64 that is at most r, as [Sum.Floor] does.
func Floor(r *big.Rat) float64 {
	x, _ := r.Float64()
	if CmpRat(r, x) < 0 {
		return math.Nextafter(x, math.Inf(-1))
	}
	return x
}

// Ceil returns the smallest float64 that is at least r, as [Sum.Ceil] does.
func Ceil(r *big.Rat) float64 {
	x, _ := r.Float64()
	if CmpRat(r, x) > 0 {
		return math.Nextafter(x, math.Inf(1))
	}
	return x
}

// CmpRat returns -1, 0 or +1 as r is less than, equal to or greater than x,
// which may be infinite but not NaN.
func CmpRat(r *big.Rat, x float64) int {
	if x == 0 {
		return r.Sign()
	}
	var s RatSum
	s.AddProduct(r, 1)
	return s.CmpFloat(x)
}

// CeilQuotient returns the smallest float64 that is at least x/y, for y != 0.
func CeilQuotient(x, y float64) float64 {
	if y < 0 {
		x, y = -x, -y
	}
	if y == 1 && Finite(x) {
		return x
	}
	q := max(x/y, -math.MaxFloat64)
	if math.IsInf(q, 1) {
		return q
	}
	var excess Sum
	excess.AddProduct(q, y)
	excess.Add(-x)
	if excess.Sign() < 0 {
		return math.Nextafter(q, math.Inf(1))
	}
	return q
}
