package labelbuild

import (
	"github.com/graphcert/graphcert/internal/job"
	"github.com/graphcert/graphcert/internal/labelstore"
)

// assembleFlat writes labels in the flat layout. For the vertex of rank r, size
// counts the entries of a label and, unless there are none, label returns them
// sorted, with hubs as ranks.
func assembleFlat(j *job.Job, order []int32, sides int, encoding labelstore.Encoding,
	size func(side int, r int32) int, label func(worker, side int, r int32) []labelstore.Entry,
) (*labelstore.Data, error) {
	n := len(order)
	data := &labelstore.Data{Layout: labelstore.Flat, Encoding: encoding, Order: order}
	offsets := make([]int64, n+1)
	for side := range sides {
		blocks := make([]int32, n)
		for r, v := range order {
			blocks[v] = int32(encoding.Blocks(size(side, int32(r))))
		}
		for v, count := range blocks {
			offsets[v+1] = offsets[v] + int64(count)*int64(encoding.BlockBytes())
		}
		records, err := allocate(j, offsets[n])
		if err != nil {
			return nil, err
		}
		err = j.ForRanges(n, 256, func(worker int, lo, hi int32) error {
			for r := lo; r < hi; r++ {
				if v := order[r]; blocks[v] > 0 {
					labelstore.AppendFlatRecord(records[offsets[v]:offsets[v]:offsets[v+1]], encoding, label(worker, side, r))
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		data.Sides = append(data.Sides, labelstore.Side{Shape: blocks, Records: records})
	}
	return data, nil
}
