package job

import "math/bits"

// DefaultMemoryLimit returns three quarters of the memory that the machine or
// its container has, or 8 GiB where that is not known. With 32-bit addresses it
// is at most 1 GiB.
func DefaultMemoryLimit() int64 {
	limit := int64(8 << 30)
	if total := totalMemory(); total > 0 {
		limit = total / 4 * 3
	}
	if bits.UintSize == 32 {
		limit = min(limit, 1<<30)
	}
	return limit
}
