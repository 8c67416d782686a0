package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// A RatSum is an exact sum of products of a rational and a float64. The zero
// value is 0. It must not be copied.
//
// Unlike a big.Rat it does not reduce to lowest terms after each addition. When
// the denominators share most of their factors, as in the solution of a linear
// system, a term takes time about linear in its length and not quadratic.
type RatSum struct {
	// The value is num/den * 2^exponent. While num is 0 the rest means nothing.
	num, den big.Int
	exponent int
}

// Reset sets s to 0.
func (s *RatSum) Reset() { s.num.SetInt64(0) }

// Add adds x.
func (s *RatSum) Add(x float64) { s.add(one, one, 0, x) }

// AddProduct adds r*x.
func (s *RatSum) AddProduct(r *big.Rat, x float64) {
	if r.IsInt() {
		s.add(r.Num(), one, 0, x)
	} else {
		s.add(r.Num(), r.Denom(), 0, x)
	}
}

// AddScaled adds t*x, where t is not s.
func (s *RatSum) AddScaled(t *RatSum, x float64) { s.add(&t.num, &t.den, t.exponent, x) }

// add adds num/den * 2^exponent * x.
func (s *RatSum) add(num, den *big.Int, exponent int, x float64) {
	sign, mantissa, e := Split(x)
	if mantissa == 0 || num.Sign() == 0 {
		return
	}
	zeros := bits.TrailingZeros64(mantissa)
	exponent += e + zeros
	var term big.Int
	term.Mul(num, new(big.Int).SetUint64(mantissa>>zeros))
	if sign != 0 {
		term.Neg(&term)
	}
	if s.num.Sign() == 0 {
		s.den.Set(den)
		s.exponent = exponent
	}
	if s.den.Cmp(den) != 0 {
		var shared, extra big.Int
		shared.GCD(nil, nil, &s.den, den)
		term.Mul(&term, extra.Quo(&s.den, &shared))
		extra.Quo(den, &shared)
		s.num.Mul(&s.num, &extra)
		s.den.Mul(&s.den, &extra)
	}
	if exponent < s.exponent {
		s.num.Lsh(&s.num, uint(s.exponent-exponent))
		s.exponent = exponent
	}
	s.num.Add(&s.num, term.Lsh(&term, uint(exponent-s.exponent)))
}

// Sign returns -1, 0 or +1 as s is negative, zero or positive.
func (s *RatSum) Sign() int { return s.num.Sign() }

// CmpFloat returns -1, 0 or +1 as s is less than, equal to or greater than x,
// which may be infinite but not NaN.
func (s *RatSum) CmpFloat(x float64) int {
	if math.IsInf(x, 0) {
		return cmp.Compare(0, x)
	}
	var d RatSum
	d.AddScaled(s, 1)
	d.Add(-x)
	return d.Sign()
}

// BitLen returns the length of the longer of the numerator and denominator
// that s holds, which governs the cost of the next operation.
func (s *RatSum) BitLen() int {
	if s.Sign() == 0 {
		return 0
	}
	return max(s.num.BitLen(), s.den.BitLen())
}

// Rat returns the value of s.
func (s *RatSum) Rat() *big.Rat {
	if s.Sign() == 0 {
		return new(big.Rat)
	}
	return scaledRat(&s.num, &s.den, s.exponent)
}

// Float64 returns s to within a few units in the last place, in linear time.
func (s *RatSum) Float64() float64 {
	if s.Sign() == 0 {
		return 0
	}
	var num, den big.Float
	num.SetPrec(64).SetInt(&s.num)
	den.SetPrec(64).SetInt(&s.den)
	x, _ := num.SetMantExp(num.Quo(&num, &den), s.exponent).Float64()
	return x
}
