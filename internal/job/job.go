// Package job carries what a long computation must obey: its context, its
// number of workers, its memory limit and its progress callback.
package job

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// ErrMemoryLimit is wrapped by the error of [Job.Reserve].
var ErrMemoryLimit = errors.New("memory limit exceeded")

// A Job is shared by all goroutines of one computation.
type Job struct {
	ctx      context.Context
	workers  int
	limit    int64
	reserved atomic.Int64

	mu       sync.Mutex
	report   func(stage string, fraction float64)
	stage    string
	from, to float64 // the share of the whole that the stage covers
	reported float64
}

// New returns a job. Zero workers means one a core, a zero limit the default of
// [DefaultMemoryLimit], and report may be nil.
func New(ctx context.Context, workers int, limit int64, report func(stage string, fraction float64)) *Job {
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	if limit == 0 {
		limit = DefaultMemoryLimit()
	}
	return &Job{ctx: ctx, workers: min(workers, maxWorkers), limit: limit, report: report}
}

const maxWorkers = 1024

// Err returns the context's error.
func (j *Job) Err() error { return j.ctx.Err() }

// Workers returns the number of goroutines that [Job.For] uses.
func (j *Job) Workers() int { return j.workers }

// For calls do for each i in 0..n-1 and returns the first error, or the
// context's. Calls start in order of i. Those with the same worker number,
// which is below Workers, never overlap.
func (j *Job) For(n int, do func(worker, i int) error) error {
	return j.ForOn(j.workers, n, do)
}

// ForOn is [Job.For] on at most the given number of workers.
func (j *Job) ForOn(workers, n int, do func(worker, i int) error) error {
	var (
		next  atomic.Int64
		first atomic.Pointer[error]
		wg    sync.WaitGroup
	)
	work := func(worker int) {
		for first.Load() == nil {
			i := next.Add(1) - 1
			if i >= int64(n) {
				return
			}
			err := j.Err()
			if err == nil {
				err = do(worker, int(i))
			}
			if err != nil {
				failure := err
				first.CompareAndSwap(nil, &failure)
			}
		}
	}
	for worker := 1; worker < min(workers, j.workers, n); worker++ {
		wg.Add(1)
		go func() {
			defer wg.Done()
			work(worker)
		}()
	}
	work(0)
	wg.Wait()
	if err := first.Load(); err != nil {
		return *err
	}
	return nil
}

// ForRanges is [Job.For] over the consecutive ranges of the given size that
// make up 0..n-1.
func (j *Job) ForRanges(n, size int, do func(worker int, lo, hi int32) error) error {
	return j.For((n+size-1)/size, func(worker, i int) error {
		return do(worker, int32(i*size), int32(min(n, (i+1)*size)))
	})
}

// Reserve accounts for memory that is about to be allocated, or returns an
// error if that would pass the limit.
func (j *Job) Reserve(bytes int64) error {
	if total := j.reserved.Add(bytes); total > j.limit {
		j.reserved.Add(-bytes)
		return fmt.Errorf("%w: at least %d bytes are needed, and the limit is %d (WithMemoryLimit raises it)", ErrMemoryLimit, total, j.limit)
	}
	return nil
}

// Release gives back reserved memory.
func (j *Job) Release(bytes int64) { j.reserved.Add(-bytes) }

// ReserveWorkers reserves scratch memory for as many workers as fit in a
// quarter of what is left, but for at least one, and returns their number.
func (j *Job) ReserveWorkers(bytesEach int64) (int, error) {
	fit := (j.limit - j.reserved.Load()) / 4 / max(1, bytesEach)
	workers := max(1, min(int64(j.workers), fit))
	return int(workers), j.Reserve(workers * bytesEach)
}

// Stage starts the part of the work that ends at the given fraction of the
// whole. It starts where the last report left off.
func (j *Job) Stage(name string, until float64) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.stage, j.from, j.to = name, j.reported, until
	if j.report != nil {
		j.report(name, j.reported)
	}
}

// Advance says what fraction of the current stage is done. Reports never
// overlap, never go back, and are left out when they would say little new.
func (j *Job) Advance(done float64) {
	if j.report == nil {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	fraction := j.to
	if done < 1 {
		fraction = j.from + done*(j.to-j.from)
	}
	if fraction >= j.reported+0.002 || done >= 1 && fraction > j.reported {
		j.reported = fraction
		j.report(j.stage, fraction)
	}
}
