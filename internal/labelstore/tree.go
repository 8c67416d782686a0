package labelstore

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/graphcert/graphcert/internal/kernel"
	"github.com/graphcert/graphcert/internal/pages"
)

// In the tree layout the vertices form a forest, listed in preorder, in which
// every hub of a vertex is one of its ancestors or itself. A hub then needs no
// name: a record is a bit mask over the ancestors, root first, followed by the
// distances of those that are hubs.
//
// Two vertices can only share hubs among their common ancestors, and those are a
// prefix of both records. When the forest comes from small balanced separators,
// that prefix is one or two cache lines for most pairs.

// MaxDepth is the greatest number of ancestors, itself included, that the
// format allows a vertex.
const MaxDepth = math.MaxUint16

// maskBytes returns the size of the mask of a vertex at this depth.
func maskBytes(depth int) int { return (depth + 63) >> 6 << 3 }

// AppendTreeRecord appends the record of a vertex whose i-th ancestor is a hub,
// at distances[i], if bit i of mask is set.
func AppendTreeRecord(b []byte, e Encoding, mask []uint64, distances []float64) []byte {
	for _, word := range mask {
		b = le.AppendUint64(b, word)
	}
	for i, word := range mask {
		for ; word != 0; word &= word - 1 {
			b = e.append(b, distances[64*i+bits.TrailingZeros64(word)])
		}
	}
	return b
}

type tree struct {
	forward, backward treeSide
	forest            forest
	order             []int32
	encoding          Encoding
	kernels           kernel.Set
}

type treeSide struct {
	heads   []treeHead // by vertex
	records []byte
}

// A treeHead is all that a query needs before it reads a record. Four fit in a
// cache line.
type treeHead struct {
	record uint64 // the offset, shifted left by 16, and the depth
	place  place
}

func (h *treeHead) offset() int { return int(h.record >> 16) }
func (h *treeHead) depth() int  { return int(uint16(h.record)) }

func newTree(d *Data, kernels kernel.Set) (Store, error) {
	depths := d.Sides[0].Shape
	forest, places, err := newForest(depths)
	if err != nil {
		return nil, err
	}
	sides := make([]treeSide, len(d.Sides))
	for i, side := range d.Sides {
		if !slices.Equal(side.Shape, depths) {
			return nil, errors.New("the two directions have different trees")
		}
		heads := pages.Make[treeHead](len(depths))
		offset, end := 0, len(side.Records)-kernel.Slack
		for position, depth := range depths {
			heads[d.Order[position]] = treeHead{uint64(offset)<<16 | uint64(depth), places[position]}
			size := maskBytes(int(depth))
			if size > end-offset {
				return nil, errRecords
			}
			mask := side.Records[offset : offset+size]
			if le.Uint64(mask[size-8:])>>((depth-1)%64) != 1 {
				return nil, errors.New("a label does not end with its own vertex")
			}
			offset += size + onesCount(mask)*int(d.Encoding)
		}
		if offset != end {
			return nil, errRecords
		}
		sides[i] = treeSide{heads, side.Records}
	}
	return &tree{sides[0], sides[len(sides)-1], forest, d.Order, d.Encoding, kernels}, nil
}

func onesCount(mask []byte) (count int) {
	for ; len(mask) >= 8; mask = mask[8:] {
		count += bits.OnesCount64(le.Uint64(mask))
	}
	return count
}

func (t *tree) Distance(u, v int) float64 {
	a, b := &t.forward.heads[u], &t.backward.heads[v]
	if u == v {
		return 0
	}
	x, y := t.forward.records[a.offset():], t.backward.records[b.offset():]
	i, j, n := maskBytes(a.depth()), maskBytes(b.depth()), t.forest.commonAncestors(a.place, b.place)
	if t.encoding == Uint32 {
		return orInfinity(t.kernels.MaskedUint32(x, y, i, j, n), kernel.NoUint32)
	}
	return t.kernels.MaskedFloat64(x, y, i, j, n)
}

// batchSize is how many pairs have their records requested before the first is
// read. It is enough to keep the memory system busy.
const batchSize = 16

func (t *tree) Distances(dst []float64, pairs [][2]int) {
	lines := 1 + int(t.encoding)/2
	for len(pairs) > 0 {
		batch := pairs[:min(batchSize, len(pairs))]
		var from, to [batchSize]int
		for i, p := range batch {
			from[i], to[i] = t.forward.heads[p[0]].offset(), t.backward.heads[p[1]].offset()
		}
		kernel.Prefetch(t.forward.records, from[:len(batch)], lines)
		kernel.Prefetch(t.backward.records, to[:len(batch)], lines)
		for i, p := range batch {
			dst[i] = t.Distance(p[0], p[1])
		}
		dst, pairs = dst[len(batch):], pairs[len(batch):]
	}
}

// record returns the two parts of the record of v. The second runs on past its end.
func (s *treeSide) record(v int) (mask, distances []byte) {
	h := &s.heads[v]
	record, size := s.records[h.offset():], maskBytes(h.depth())
	return record[:size], record[size:]
}

func (t *tree) Hub(u, v int) (int, bool) {
	maskU, fromU := t.forward.record(u)
	maskV, toV := t.backward.record(v)
	best, bestDepth, width := math.Inf(1), 0, int(t.encoding)
	if u == v {
		return u, true
	}
	at := t.forward.heads[u].place
	for i := range t.forest.commonAncestors(at, t.backward.heads[v].place) {
		inU, inV := int(maskU[i/8]>>(i%8)&1), int(maskV[i/8]>>(i%8)&1)
		if inU&inV != 0 {
			if sum := t.encoding.read(fromU) + t.encoding.read(toV); sum < best {
				best, bestDepth = sum, i+1
			}
		}
		fromU, toV = fromU[inU*width:], toV[inV*width:]
	}
	if bestDepth == 0 {
		return 0, false
	}
	return int(t.order[t.forest.ancestor(at.position, bestDepth)]), true
}

func (t *tree) side(side int) *treeSide {
	if side == 0 {
		return &t.forward
	}
	return &t.backward
}

func (t *tree) AppendLabel(dst []Entry, side, v int) []Entry {
	mask, distances := t.side(side).record(v)
	start, k := len(dst), onesCount(mask)
	dst = slices.Grow(dst, k)[:start+k]
	// From the vertex up, so that each ancestor is found from the one below.
	position := t.forward.heads[v].place.position
	for i := len(mask)/8 - 1; i >= 0; i-- {
		for word := le.Uint64(mask[8*i:]); word != 0; {
			top := bits.Len64(word)
			word &^= 1 << (top - 1)
			position = t.forest.ancestor(position, 64*i+top)
			k--
			dst[start+k] = Entry{t.order[position], t.encoding.read(distances[k*int(t.encoding):])}
		}
	}
	return dst
}

func (t *tree) Size(side, v int) int {
	mask, _ := t.side(side).record(v)
	return onesCount(mask)
}
