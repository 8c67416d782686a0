package exact

import "math"

// A Vector is a row of exact sums of products that can be added to in any
// order, as a sparse matrix-vector product needs. The zero value has no entries.
//
// An entry takes 40 bytes. It is kept as the sum of three float64 values,
// which costs a few floating-point operations a term. What those 159 bits
// cannot hold goes on a list, of at most two items a term.
type Vector struct {
	entries []entry
	spills  []spill
}

// The value of an entry is high + middle + low + the products on its list.
type entry struct {
	high, middle, low float64

	slop float64 // more than half the total magnitude of the list, if there is one
	list int     // position in spills of the first item, counted from 1
}

type spill struct {
	x, y float64
	next int
}

// Between these magnitudes the rounding error of a product is itself a
// float64, and no sum of products overflows.
const tiny, huge = 0x1p-900, 0x1p900

// Reset makes v a row of n zeros, reusing its memory.
func (v *Vector) Reset(n int) {
	v.entries = append(v.entries[:0], make([]entry, n)...)
	v.spills = v.spills[:0]
}

// twoSum returns the rounded sum of a and b, and what the rounding lost.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}

// AddProduct adds x*y to entry i.
func (v *Vector) AddProduct(i int, x, y float64) {
	e := &v.entries[i]
	product := float64(x * y) // the conversion forbids fusing with a later addition
	if size := math.Abs(product); !(tiny <= size && size <= huge) {
		if !Finite(x) || !Finite(y) {
			panic("exact: a term is not finite")
		}
		if x != 0 && y != 0 {
			v.spill(e, x, y, max(size, tiny))
		}
		return
	}
	var lost float64
	e.high, lost = twoSum(e.high, product)
	if e.middle, lost = twoSum(e.middle, lost); lost != 0 {
		v.addLow(e, lost)
	}
	if tail := math.FMA(x, y, -product); tail != 0 {
		e.middle, lost = twoSum(e.middle, tail)
		v.addLow(e, lost)
	}
}

func (v *Vector) addLow(e *entry, x float64) {
	if e.low, x = twoSum(e.low, x); x != 0 {
		v.spill(e, x, 1, math.Abs(x))
	}
}

func (v *Vector) spill(e *entry, x, y, size float64) {
	v.spills = append(v.spills, spill{x, y, e.list})
	e.list = len(v.spills)
	e.slop += size
}

// Sign returns -1, 0 or +1 as entry i is negative, zero or positive.
func (v *Vector) Sign(i int) int {
	e := &v.entries[i]
	// A rounded sum of two numbers has the true sign, and nearly the true size.
	switch near, doubt := e.high+e.middle, 4*(math.Abs(e.low)+e.slop); {
	case near > doubt:
		return 1
	case near < -doubt:
		return -1
	case e.low == 0 && e.list == 0:
		return 0
	}
	return v.slowSign(i)
}

func (v *Vector) slowSign(i int) int {
	var s Sum
	s.AddEntry(v, i, 1)
	return s.Sign()
}

// AddEntry adds factor times entry i of v.
func (s *Sum) AddEntry(v *Vector, i int, factor float64) {
	if factor == 0 {
		return
	}
	e := &v.entries[i]
	s.AddProduct(e.high, factor)
	if e.middle != 0 {
		s.AddProduct(e.middle, factor)
	}
	if e.low != 0 {
		s.AddProduct(e.low, factor)
	}
	for k := e.list; k != 0; k = v.spills[k-1].next {
		s.AddTriple(v.spills[k-1].x, v.spills[k-1].y, factor)
	}
}
