// Package exact adds float64 values and their products without rounding.
//
// [Sum] is one accumulator, [Vector] is many small ones, and [RatSum] takes
// rational factors. All are exact over the whole float64 range, subnormal
// numbers included, for any number of terms that a machine can add, and give
// the same result on every architecture. [Floor] and [Ceil] round a rational
// to the safe side.
//
// Every float64 argument must be finite. A NaN or an infinity has no exact
// value and panics, so that it can never pass for a proof: check untrusted
// numbers with [Finite] first.
package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

const (
	// point is the number of bits of a Sum below the binary point. It is a whole
	// number of words, and a product of three subnormal numbers needs 3*1074.
	point = 51 * 64
	// words leaves more than 64 bits for carries above a product of three
	// numbers below 2^1024.
	words = (point+3*1024)/64 + 3
)

// A Sum is an exact sum of float64 values and of products of two or three. The
// zero value is 0, and assignment makes an independent copy.
//
// It is a fixed-point number of 1.6 kB. Adding takes constant amortised time,
// only [Sum.Rat] allocates, and the methods that read do not write.
type Sum struct {
	// The value is (part[0] - part[1]) / 2^point, least significant word first.
	// With the signs kept apart a borrow never runs along the whole array.
	part [2][words]uint64
	// Words outside [words-depth, top) are zero.
	depth, top int
}

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Split returns the parts of x = (-1)^sign * mantissa * 2^exponent.
func Split(x float64) (sign, mantissa uint64, exponent int) {
	b := math.Float64bits(x)
	mantissa, exponent = b&(1<<52-1), int(b>>52&0x7ff)
	switch exponent {
	case 0:
		return b >> 63, mantissa, -1074
	case 0x7ff:
		panic("exact: a term is not finite")
	}
	return b >> 63, mantissa | 1<<52, exponent - 1075
}

// Reset sets s to 0, in time proportional to the range of its terms.
func (s *Sum) Reset() {
	if low := words - s.depth; low < s.top {
		clear(s.part[0][low:s.top])
		clear(s.part[1][low:s.top])
	}
	s.depth, s.top = 0, 0
}

// Add adds x.
func (s *Sum) Add(x float64) {
	if sign, m, e := Split(x); m != 0 {
		s.add(sign, 0, m, e)
	}
}

// AddProduct adds x*y.
func (s *Sum) AddProduct(x, y float64) {
	sx, mx, ex := Split(x)
	sy, my, ey := Split(y)
	if hi, lo := bits.Mul64(mx, my); hi|lo != 0 {
		s.add(sx^sy, hi, lo, ex+ey)
	}
}

// AddTriple adds x*y*z.
func (s *Sum) AddTriple(x, y, z float64) {
	sx, mx, ex := Split(x)
	sy, my, ey := Split(y)
	sz, mz, ez := Split(z)
	if mx == 0 || my == 0 || mz == 0 {
		return
	}
	hi, lo := bits.Mul64(mx, my)
	h, l := bits.Mul64(lo, mz)
	s.add(sx^sy^sz, h, l, ex+ey+ez)
	h, l = bits.Mul64(hi, mz)
	s.add(sx^sy^sz, h, l, ex+ey+ez+64)
}

// add adds (-1)^sign * (hi*2^64 + lo) * 2^exponent.
func (s *Sum) add(sign, hi, lo uint64, exponent int) {
	at := uint(exponent + point)
	i, shift := int(at/64), at%64
	w := &s.part[sign&1]
	s.depth = max(s.depth, words-i)
	var carry uint64
	w[i], carry = bits.Add64(w[i], lo<<shift, 0)
	w[i+1], carry = bits.Add64(w[i+1], hi<<shift|lo>>(64-shift), carry)
	w[i+2], carry = bits.Add64(w[i+2], hi>>(64-shift), carry)
	for i += 3; carry != 0; i++ {
		w[i], carry = bits.Add64(w[i], 0, carry)
	}
	s.top = max(s.top, i)
}

// AddSum adds t, which may be s.
func (s *Sum) AddSum(t *Sum) { s.merge(t, 0) }

// SubSum subtracts t, which may be s.
func (s *Sum) SubSum(t *Sum) { s.merge(t, 1) }

func (s *Sum) merge(t *Sum, flip int) {
	var carry [2]uint64
	i := words - t.depth
	for ; i < t.top || carry[0]|carry[1] != 0; i++ {
		a, b := t.part[flip][i], t.part[1-flip][i]
		s.part[0][i], carry[0] = bits.Add64(s.part[0][i], a, carry[0])
		s.part[1][i], carry[1] = bits.Add64(s.part[1][i], b, carry[1])
	}
	if t.top > 0 {
		s.depth, s.top = max(s.depth, t.depth), max(s.top, i)
	}
}

// Sign returns -1, 0 or +1 as s is negative, zero or positive.
func (s *Sum) Sign() int {
	for i := s.top - 1; i >= words-s.depth; i-- {
		if c := cmp.Compare(s.part[0][i], s.part[1][i]); c != 0 {
			return c
		}
	}
	return 0
}

// Cmp returns -1, 0 or +1 as s is less than, equal to or greater than t.
func (s *Sum) Cmp(t *Sum) int {
	d := *s
	d.SubSum(t)
	return d.Sign()
}

// CmpFloat returns -1, 0 or +1 as s is less than, equal to or greater than x,
// which may be infinite but not NaN.
func (s *Sum) CmpFloat(x float64) int {
	if math.IsInf(x, 0) {
		return cmp.Compare(0, x)
	}
	d := *s
	d.Add(-x)
	return d.Sign()
}

// magnitude writes |s| * 2^point to the zeroed dst and returns the sign of s.
// Unless that is 0, dst[low] and dst[high] are the outermost nonzero words.
func (s *Sum) magnitude(dst *[words]uint64) (sign, low, high int) {
	sign = s.Sign()
	if sign == 0 {
		return 0, 0, 0
	}
	larger, smaller := &s.part[0], &s.part[1]
	if sign < 0 {
		larger, smaller = smaller, larger
	}
	low, high = words-s.depth, s.top-1
	var borrow uint64
	for i := low; i <= high; i++ {
		dst[i], borrow = bits.Sub64(larger[i], smaller[i], borrow)
	}
	for dst[low] == 0 {
		low++
	}
	for dst[high] == 0 {
		high--
	}
	return sign, low, high
}

// Rat returns the value of s.
func (s *Sum) Rat() *big.Rat {
	var w [words]uint64
	sign, low, high := s.magnitude(&w)
	digits := make([]big.Word, 0, (high-low+1)*64/bits.UintSize)
	for _, x := range w[low : high+1] {
		for b := 0; b < 64; b += bits.UintSize {
			digits = append(digits, big.Word(x>>b))
		}
	}
	num := new(big.Int).SetBits(digits)
	if sign < 0 {
		num.Neg(num)
	}
	return scaledRat(num, one, 64*low-point)
}

var one = big.NewInt(1) // never written

// scaledRat returns num/den * 2^exponent.
func scaledRat(num, den *big.Int, exponent int) *big.Rat {
	if exponent >= 0 {
		return new(big.Rat).SetFrac(new(big.Int).Lsh(num, uint(exponent)), den)
	}
	return new(big.Rat).SetFrac(num, new(big.Int).Lsh(den, uint(-exponent)))
}
