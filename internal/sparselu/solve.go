package sparselu

import (
	"math"
	"math/bits"
)

// A solve moves its right side to x, which is numbered by slots, and sweeps
// over the triangular factors, subtracting a multiple of one line for each
// nonzero it meets. A sweep must meet the nonzeros in the order of their slots
// and should not look at the zeros. A bit set does both: each subtraction marks
// the slots it touches, and the sweep jumps to the next mark. That needs no
// symbolic pass, and skips 64 slots with one comparison. When the result is
// expected to be dense, every slot is marked at the start and none afterwards.

// denseResult is the share of nonzeros from which marking does not pay.
const denseResult = 0.2

// Solve replaces v, numbered by rows, with the solution of B x = v, numbered
// by positions.
func (f *LU) Solve(v *Vector) { f.solve(v, false) }

// SolveEntering is [LU.Solve] for the column that the next [LU.Update] puts in.
func (f *LU) SolveEntering(v *Vector) { f.solve(v, true) }

// SolveTransposed replaces v, numbered by positions, with the solution of
// y B = v, numbered by rows.
func (f *LU) SolveTransposed(v *Vector) { f.solveTransposed(v, false) }

// SolveLeaving sets v to the row of the inverse of B at the position that the
// next [LU.Update] vacates.
func (f *LU) SolveLeaving(v *Vector, position int32) {
	v.Clear()
	v.Add(position, 1)
	f.solveTransposed(v, true)
}

// load moves v to x and reports whether the solve is to be dense.
func (f *LU) load(v *Vector, slotOf []int32) bool {
	x, marks := f.x, f.marks
	dense := v.density > denseResult || float64(len(v.Index)) > denseResult*float64(f.m)
	for _, i := range v.Index {
		k := slotOf[i]
		x[k], v.Value[i] = v.Value[i], 0
		marks[k>>6] |= 1 << (k & 63)
	}
	if dense && len(marks) > 0 {
		for w := range marks {
			marks[w] = math.MaxUint64
		}
		marks[len(marks)-1] >>= 64*len(marks) - len(x)
	}
	return dense
}

func (v *Vector) finish(index []int32) {
	v.Index = index
	v.density += 0.1 * (float64(len(index))/float64(len(v.Value)+1) - v.density)
}

func subtract(x []float64, t float64, index []int32, value []float64) {
	value = value[:len(index)]
	for e, i := range index {
		x[i] -= t * value[e]
	}
}

func subtractMarking(x []float64, marks []uint64, t float64, index []int32, value []float64) {
	value = value[:len(index)]
	for e, i := range index {
		x[i] -= t * value[e]
		marks[i>>6] |= 1 << (i & 63)
	}
}

func (f *LU) solve(v *Vector, entering bool) {
	dense := f.load(v, f.rowSlot)
	f.sweepL(dense)
	f.applyEtas()
	if entering {
		f.keep(&f.spike)
	}
	x, marks, out, added := f.x, f.marks, v.Index[:0], 0
	for w := len(marks) - 1; w >= 0; w-- {
		for word := marks[w]; word != 0; {
			bit := (bits.Len64(word) - 1) & 63
			word &^= 1 << bit
			k := int32(w<<6 + bit)
			t := x[k]
			x[k] = 0
			if math.Abs(t) <= negligible {
				continue
			}
			t *= f.inverse[k]
			p := f.position[k]
			v.Value[p], out = t, append(out, p)
			index, value := f.uCols.line(k)
			if int(k) >= f.m {
				added += len(index)
			}
			if dense {
				subtract(x, t, index, value)
			} else {
				subtractMarking(x, marks, t, index, value)
				word = marks[w] & (1<<bit - 1)
			}
		}
		marks[w] = 0
	}
	f.updateWork += int64(added + len(f.etas.Index) + 6*len(f.retired))
	v.finish(out)
}

func (f *LU) sweepL(dense bool) {
	x, marks := f.x, f.marks
	for w, mask := range f.lColMask {
		for word := marks[w] & mask; word != 0; {
			bit := bits.TrailingZeros64(word) & 63
			word &= word - 1
			k := int32(w<<6 + bit)
			t := x[k]
			if math.Abs(t) <= negligible {
				continue
			}
			index, value := f.lCols.Line(k)
			if dense {
				subtract(x, t, index, value)
			} else {
				subtractMarking(x, marks, t, index, value)
				word = marks[w] & mask &^ (2<<bit - 1)
			}
		}
	}
}

func (f *LU) solveTransposed(v *Vector, leaving bool) {
	dense := f.load(v, f.slotOf)
	f.sweepURows(dense, leaving)
	f.applyEtasTransposed()
	x, marks, out := f.x, f.marks, v.Index[:0]
	clear(marks[len(f.lRowMask):])
	for w := len(f.lRowMask) - 1; w >= 0; w-- {
		mask := f.lRowMask[w]
		for word := marks[w]; word != 0; {
			bit := (bits.Len64(word) - 1) & 63
			word &^= 1 << bit
			k := int32(w<<6 + bit)
			t := x[k]
			x[k] = 0
			if math.Abs(t) <= negligible {
				continue
			}
			i := f.rowAt[k]
			v.Value[i], out = t, append(out, i)
			if mask>>bit&1 == 0 {
				continue
			}
			index, value := f.lRows.Line(k)
			if dense {
				subtract(x, t, index, value)
			} else {
				subtractMarking(x, marks, t, index, value)
				word = marks[w] & (1<<bit - 1)
			}
		}
		marks[w] = 0
	}
	v.finish(out)
}

func (f *LU) sweepURows(dense, leaving bool) {
	x, marks := f.x, f.marks
	if leaving {
		f.pivotRow.Reset()
	}
	for w := range marks {
		for word := marks[w]; word != 0; {
			bit := bits.TrailingZeros64(word) & 63
			word &= word - 1
			k := int32(w<<6 + bit)
			t := x[k]
			if math.Abs(t) <= negligible {
				x[k] = 0
				continue
			}
			t *= f.inverse[k]
			x[k] = t
			if leaving {
				f.pivotRow.Push(k, t)
			}
			index, value := f.uRows.line(k)
			if dense {
				subtract(x, t, index, value)
			} else {
				subtractMarking(x, marks, t, index, value)
				word = marks[w] &^ (2<<bit - 1)
			}
		}
	}
}

// keep copies the nonzeros of x to a.
func (f *LU) keep(a *Matrix) {
	a.Reset()
	for w, word := range f.marks {
		for ; word != 0; word &= word - 1 {
			k := int32(w<<6 + bits.TrailingZeros64(word))
			if t := f.x[k]; math.Abs(t) > negligible {
				a.Push(k, t)
			}
		}
	}
}
