package cluster_test

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/cluster"
)

// An oracle tries all centers and all assignments of a small instance, straight from
// the definitions. Its numbers have enough digits never to round.
type oracle struct {
	problem
	clients, sites []int
	choices        [][]int // every k of the sites
}

type distances [][]*big.Float // by point

func number(x float64) *big.Float { return new(big.Float).SetPrec(700).SetFloat64(x) }

func product(x *big.Float, y float64) *big.Float { return number(0).Mul(x, big.NewFloat(y)) }

func lesser(x, y *big.Float) *big.Float {
	if x == nil || y.Cmp(x) < 0 {
		return y
	}
	return x
}

func newOracle(p problem) *oracle {
	all := func(list []int) []int {
		if list == nil {
			for v := range p.Len() {
				list = append(list, v)
			}
		}
		return list
	}
	o := &oracle{problem: p, clients: all(p.Clients), sites: all(p.Sites)}
	for set := uint(0); set < 1<<len(o.sites); set++ {
		if bits.OnesCount(set) == p.k {
			var centers []int
			for i, f := range o.sites {
				if set>>i&1 != 0 {
					centers = append(centers, f)
				}
			}
			o.choices = append(o.choices, centers)
		}
	}
	return o
}

func (o *oracle) scaled(factor float64) (d distances) {
	for u := range o.Len() {
		d = append(d, nil)
		for v := range o.Len() {
			d[u] = append(d[u], product(number(o.Distance(u, v)), factor))
		}
	}
	return d
}

func (d distances) reach(u int, centers []int) (least *big.Float) {
	for _, f := range centers {
		least = lesser(least, d[u][f])
	}
	return least
}

func (o *oracle) cost(d distances, centers []int) *big.Float {
	total := number(0)
	for i, u := range o.clients {
		switch x := d.reach(u, centers); {
		case o.median && o.Weights != nil:
			total.Add(total, product(x, o.Weights[i]))
		case o.median:
			total.Add(total, x)
		case x.Cmp(total) > 0:
			total.Set(x)
		}
	}
	return total
}

func (o *oracle) optimum(d distances) (least *big.Float) {
	for _, centers := range o.choices {
		least = lesser(least, o.cost(d, centers))
	}
	return least
}

// partition names a clustering by the first client of each client's cluster.
func partition(assignment []int) string {
	first := make([]int, len(assignment))
	for u, i := range assignment {
		first[u] = slices.Index(assignment, i)
	}
	return fmt.Sprint(first)
}

// winners returns the partitions that are optimal for some perturbation, stopping at two.
// It is enough to stretch all pairs but a clustering's own. For k-median those stay as
// they are. For k-center they grow up to some radius, while they remain nearest.
func (o *oracle) winners(gamma float64, symmetric bool) map[string]bool {
	plain, stretched, found := o.scaled(1), o.scaled(gamma), map[string]bool{}
	ceiling := product(o.optimum(plain), gamma)
	radii := []*big.Float{nil}
	if !o.median {
		radii = slices.DeleteFunc(slices.Concat(slices.Concat(plain, stretched)...), func(x *big.Float) bool { return x.Cmp(ceiling) > 0 })
		slices.SortFunc(radii, (*big.Float).Cmp)
		radii = slices.CompactFunc(radii, func(x, y *big.Float) bool { return x.Cmp(y) == 0 })
	}
	wins := func(centers, own []int, radius *big.Float) bool {
		d := make(distances, len(plain))
		for u := range d {
			d[u] = slices.Clone(stretched[u])
		}
		for i, u := range o.clients {
			x := plain[u][own[i]]
			if radius != nil {
				if x = lesser(radius, stretched.reach(u, centers)); x.Cmp(plain[u][own[i]]) < 0 {
					return false
				}
			}
			if d[u][own[i]] = x; symmetric {
				d[own[i]][u] = x
			}
		}
		cost := o.cost(d, centers)
		return !slices.ContainsFunc(o.choices, func(other []int) bool { return o.cost(d, other).Cmp(cost) < 0 })
	}
	var assign func(centers, own []int)
	assign = func(centers, own []int) {
		if len(own) == len(o.clients) {
			if name := partition(own); !found[name] && slices.ContainsFunc(radii, func(r *big.Float) bool { return wins(centers, own, r) }) {
				found[name] = true
			}
			return
		}
		u := o.clients[len(own)]
		for _, f := range centers {
			if len(found) < 2 && (f == u || !slices.Contains(centers, u)) && plain[u][f].Cmp(stretched.reach(u, centers)) <= 0 {
				assign(centers, append(own, f))
			}
		}
	}
	for _, centers := range o.choices {
		if o.cost(plain, centers).Cmp(ceiling) <= 0 {
			assign(centers, nil)
		}
	}
	return found
}

// check fails the test if a claim of the result is false.
func (o *oracle) check(t *testing.T, r *cluster.Result) {
	t.Helper()
	plain := o.scaled(1)
	value, optimum := o.cost(plain, r.Centers), o.optimum(plain)
	slack := number(0)
	if o.median && !o.whole {
		slack = product(value, 1e-9)
	}
	switch rounded, _ := value.Float64(); {
	case len(r.Centers) != o.k || rounded != r.Value:
		t.Fatalf("%v: %v: the centers %v cost %v", o.problem, r, r.Centers, rounded)
	case number(r.Bound).Cmp(optimum) > 0, r.Optimal && slack.Add(slack, optimum).Cmp(value) < 0:
		t.Fatalf("%v: %v: the optimum is %v", o.problem, r, optimum)
	case r.Verdict == stability.Stable:
		if w := o.winners(r.Gamma, false); len(w) != 1 || !w[partition(r.Assignment)] {
			t.Fatalf("%v: %v: the winners are %v", o.problem, r, w)
		}
	case r.Verdict == stability.Unstable:
		if w := o.winners(r.Gamma, o.symmetric); len(w) < 2 || partition(r.Rival.Assignment) == partition(r.Assignment) {
			t.Fatalf("%v: %v: the rival is %v and the winners are %v", o.problem, r, r.Rival, w)
		}
	}
}
