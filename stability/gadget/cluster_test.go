package gadget_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/cluster"
	"github.com/graphcert/graphcert/stability/gadget"
)

func checkMedianGap(t *testing.T, m graph.Metric, k int, optimum, relaxed, gamma float64) {
	t.Helper()
	r, err := cluster.KMedian(context.Background(), m, k)
	if err != nil || r.Verify(m, k) != nil || r.Optimal || r.Verdict != stability.Unknown || math.Abs(r.Bound-relaxed) > 1e-9 {
		t.Errorf("k = %d: got %v, %v; want the bound %v", k, r, err, relaxed)
	}
	r, err = cluster.KMedian(context.Background(), m, k, stability.WithGamma(max(1, gamma)))
	if err != nil || r.Verify(m, k) != nil || !r.Optimal || r.Integral || r.Verdict != stability.Stable || math.Abs(r.Value-optimum) > 1e-9 {
		t.Errorf("k = %d: got %v, %v; want the optimum %v, stable at %v", k, r, err, optimum, gamma)
	}
}

func TestMedianGaps(t *testing.T) {
	for n, want := range map[int][2]float64{4: {13.0 / 9, 4.0 / 3}, 5: {21.0 / 16, 5.0 / 4}, 6: {31.0 / 25, 6.0 / 5}, 12: {133.0 / 121, 12.0 / 11}} {
		in, k, err := gadget.SteinerMedianGap(n)
		if err != nil {
			t.Fatal(err)
		}
		checkMedianGap(t, in, k, want[0], want[1], (3-want[0])/want[0])
	}
	for _, n := range []float64{4, 5, 6} {
		m, k, err := gadget.MedianGap(int(n))
		if err != nil {
			t.Fatal(err)
		}
		checkMedianGap(t, m, k, n+3/math.Phi, n+2/math.Phi, math.Phi*math.Phi*n/(math.Phi*n+4))
	}
}

func TestResilientClusters(t *testing.T) {
	for seed := range 24 {
		n, k, gamma := 6+3*seed, 1+seed%6, []float64{1, 1.5, 2, 7}[seed%4]
		m, planted, err := gadget.ResilientClusters(n, k, gamma, int64(seed))
		if err != nil {
			t.Fatal(err)
		}
		center, err1 := cluster.KCenter(context.Background(), m, k, stability.WithGamma(gamma))
		median, err2 := cluster.KMedian(context.Background(), m, k, stability.WithGamma(gamma))
		for _, r := range []*cluster.Result{center, median} {
			if err := errors.Join(err1, err2, r.Verify(m, k)); err != nil || r.Verdict != stability.Stable {
				t.Fatalf("seed %d: got %v, %v", seed, r, err)
			}
			for v, i := range r.Assignment {
				if planted[v] != planted[r.Centers[i]] {
					t.Fatalf("seed %d: %s takes point %d from its cluster", seed, r.Objective(), v)
				}
			}
		}
	}
}

func TestClusteringGadgetsRefuseBadSizes(t *testing.T) {
	_, _, err1 := gadget.SteinerMedianGap(3)
	_, _, err2 := gadget.MedianGap(1 << 20)
	_, _, err3 := gadget.ResilientClusters(3, 4, 2, 0)
	_, _, err4 := gadget.ResilientClusters(4, 2, math.NaN(), 0)
	for i, err := range []error{err1, err2, err3, err4} {
		if !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}
