package edgecut

import (
	"math"
	"slices"

	"github.com/graphcert/graphcert/internal/job"
)

// A simplex method stalls on the relaxation of a large graph, but the relaxation
// is a saddle point with a simple shape: the shares minimise, and the flows
// maximise, the sum of flow times difference of shares. The primal-dual hybrid
// gradient method solves that in sweeps over the graph. Each step is reflected and
// pulled towards an anchor, which is renewed whenever the step has shrunk enough;
// this is the restarted Halpern iteration of Lu and Yang (2024), and converges
// linearly. Steps are scaled by each edge's weight and each vertex's total weight.
//
// Here an edge's flows lie between -1 and 1, in units of half its weight.

type saddle struct {
	*region
	incident [][]incidence
	balance  float64 // how much larger the flows' steps are than the shares'

	now, next, anchor iterate
	reflected         []float64 // 2*next.x - now.x
	age, steps        int       // since the anchor was set, and in all
	firstMove         float64   // the size of the step from the anchor
	lastMove          float64
}

type iterate struct{ x, flow []float64 }

func (it iterate) clone() iterate { return iterate{slices.Clone(it.x), slices.Clone(it.flow)} }

// An incidence is an edge at a vertex.
type incidence struct {
	edge int32
	pull float64 // its share of the vertex's weight, halved; negative at the higher end
}

// newSaddle starts from the given shares and the flow of a [Leaf].
func newSaddle(r *region, x []float64, flow []int64) *saddle {
	s := &saddle{region: r, balance: 1, incident: make([][]incidence, r.n)}
	total, degree := make([]float64, r.n), make([]int, r.n)
	for e, ends := range r.ends {
		for _, v := range ends {
			total[v] += float64(r.weight[e])
			degree[v]++
		}
	}
	all := make([]incidence, 2*len(r.ends))
	for v, d := range degree {
		s.incident[v], all = all[:0:d], all[d:]
	}
	k := r.k
	s.now = iterate{slices.Clone(x), make([]float64, len(flow))}
	for e, ends := range r.ends {
		w := float64(r.weight[e])
		if w == 0 {
			continue
		}
		for side, v := range ends {
			if int(v) >= k { // terminals do not move
				s.incident[v] = append(s.incident[v], incidence{int32(e), float64(1-2*side) * w / (2 * total[v])})
			}
		}
		most := float64(slices.Max(flow[e*k:][:k]))
		for i := e * k; i < (e+1)*k; i++ {
			s.now.flow[i] = (2*float64(flow[i]) - most) / w
		}
	}
	for v := range r.n {
		project(s.now.x[v*k:][:k], r.allowed[v*k:][:k])
	}
	s.next, s.anchor, s.reflected = s.now.clone(), s.now.clone(), slices.Clone(s.now.x)
	return s
}

// leafFlow returns the latest flow in the units of a [Leaf].
func (s *saddle) leafFlow(buffer []float64) []float64 {
	buffer = buffer[:0]
	for e, w := range s.weight {
		for _, f := range s.next.flow[e*s.k:][:s.k] {
			buffer = append(buffer, f*float64(w)/2)
		}
	}
	return buffer
}

// sweepChunk is the number of vertices or edges that a worker takes at a time.
const sweepChunk = 4096

// stride is the number of steps in a call of advance.
const stride = 32

// advance takes some steps, and leaves the latest point in s.next.
func (s *saddle) advance(j *job.Job) {
	for step := range stride {
		last := step == stride-1
		keep := float64(s.age+1) / float64(s.age+2)
		err := j.ForRanges(s.n, sweepChunk, func(_ int, lo, hi int32) error { return s.moveShares(int(lo), int(hi), keep) })
		if err != nil || j.ForRanges(len(s.ends), sweepChunk, func(_ int, lo, hi int32) error { return s.moveFlows(int(lo), int(hi), keep, last) }) != nil {
			return
		}
		s.age, s.steps = s.age+1, s.steps+1
	}
	s.considerRestart()
}

func (s *saddle) moveShares(lo, hi int, keep float64) error {
	k, step := s.k, 1/s.balance
	for v := max(lo, k); v < hi; v++ {
		now, next := s.now.x[v*k:][:k], s.next.x[v*k:][:k]
		copy(next, now)
		for _, at := range s.incident[v] {
			pull := at.pull * step
			for i, f := range s.now.flow[int(at.edge)*k:][:k] {
				next[i] -= pull * f
			}
		}
		project(next, s.allowed[v*k:][:k])
		reflected, anchor := s.reflected[v*k:][:k], s.anchor.x[v*k:][:k]
		for i, x := range next {
			reflected[i] = 2*x - now[i]
			now[i] = anchor[i] + keep*(reflected[i]-anchor[i])
		}
	}
	return nil
}

func (s *saddle) moveFlows(lo, hi int, keep float64, record bool) error {
	k, step := s.k, s.balance
	for e := lo; e < hi; e++ {
		low, high := s.reflected[int(s.ends[e][0])*k:][:k], s.reflected[int(s.ends[e][1])*k:][:k]
		now, anchor := s.now.flow[e*k:][:k], s.anchor.flow[e*k:][:k]
		for i, f := range now {
			moved := f + step*(low[i]-high[i])
			moved = (math.Abs(moved+1) - math.Abs(moved-1)) / 2 // into [-1, 1], without a branch
			now[i] = anchor[i] + keep*(2*moved-f-anchor[i])
			if record {
				s.next.flow[e*k+i] = moved
			}
		}
	}
	return nil
}

// distance returns the squared distances of the shares and of the flows, in the
// norms that the steps are scaled for.
func (s *saddle) distance(a, b iterate) (shares, flows float64) {
	k := s.k
	squared := func(a, b []float64, at int) (sum float64) {
		for i := at * k; i < (at+1)*k; i++ {
			sum += (a[i] - b[i]) * (a[i] - b[i])
		}
		return sum
	}
	byVertex := make([]float64, s.n)
	for v := range byVertex {
		byVertex[v] = squared(a.x, b.x, v)
	}
	for e, ends := range s.ends {
		w := float64(s.weight[e])
		shares += w * (byVertex[ends[0]] + byVertex[ends[1]])
		flows += w / 2 * squared(a.flow, b.flow, e)
	}
	return shares, flows
}

func (s *saddle) considerRestart() {
	shares, flows := s.distance(s.now, s.next)
	move := math.Sqrt(shares*s.balance + flows/s.balance)
	if s.age == stride {
		s.firstMove = move
	}
	restart := move <= 0.3*s.firstMove || move <= 0.8*s.firstMove && move > s.lastMove || float64(s.age) >= 0.36*float64(s.steps)
	if s.lastMove = move; !restart {
		return
	}
	// Each side's steps should suit how far it has to go.
	if shares, flows = s.distance(s.anchor, s.next); shares > 0 && flows > 0 {
		s.balance = min(max(math.Sqrt(s.balance*math.Sqrt(flows/shares)), 1e-3), 1e4)
	}
	for _, it := range []iterate{s.now, s.anchor} {
		copy(it.x, s.next.x)
		copy(it.flow, s.next.flow)
	}
	s.age = 0
}

// project moves x to the nearest point whose entries are not negative, add up to
// 1, and are 0 where not allowed. It is Michelot's algorithm.
func project(x []float64, allowed []bool) {
	most := math.Inf(-1)
	for i, ok := range allowed {
		if !ok {
			x[i] = math.Inf(-1)
		} else if x[i] > most {
			most = x[i]
		}
	}
	level, count := most-1, 0
	for {
		sum, above := 0.0, 0
		for _, v := range x {
			if v > level || v == most {
				sum, above = sum+v, above+1
			}
		}
		if level = (sum - 1) / float64(above); above == 1 || count > 0 && above >= count {
			break
		}
		count = above
	}
	for i, v := range x {
		if x[i] = 0; v > level {
			x[i] = v - level
		}
	}
}
