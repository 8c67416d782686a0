package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var awkward = []float64{
	0, 1, 0.1, 3e20, 1e300, 1e-300, 1 << 53, 1<<53 - 1, math.MaxFloat64, math.SmallestNonzeroFloat64,
	0x1p-1022, 0x1p-1022 - 0x1p-1074, tiny, huge, 0x1p-450, 0x1p450, 1 - 0x1p-53, 1 + 0x1p-52,
}

// draw returns a finite number. Style 0 is small integers, and later styles mix
// in ever wilder magnitudes.
func draw(r *rand.Rand, style int) float64 {
	sign := float64(1 - 2*r.IntN(2))
	switch r.IntN(style%5 + 1) {
	case 0:
		return sign * float64(r.IntN(4))
	case 1:
		return sign * r.Float64()
	case 2:
		return sign * math.Ldexp(r.Float64(), r.IntN(200)-100)
	case 3:
		return sign * awkward[r.IntN(len(awkward))]
	}
	return sign * math.Float64frombits(r.Uint64N(0x7ff<<52))
}

func product(factors ...float64) *big.Rat {
	p := big.NewRat(1, 1)
	for _, x := range factors {
		p.Mul(p, new(big.Rat).SetFloat64(x))
	}
	return p
}

// compare is the sign of want - x.
func compare(want *big.Rat, x float64) int {
	if math.IsInf(x, 0) {
		return -int(math.Copysign(1, x))
	}
	return want.Cmp(product(x))
}

// checkRounding fails unless floor and ceil are the neighbours of want.
func checkRounding(t *testing.T, want *big.Rat, floor, ceil float64) {
	t.Helper()
	if compare(want, floor) < 0 || compare(want, math.Nextafter(floor, math.Inf(1))) >= 0 {
		t.Fatalf("floor of %v = %v", want, floor)
	}
	if compare(want, ceil) > 0 || compare(want, math.Nextafter(ceil, math.Inf(-1))) <= 0 {
		t.Fatalf("ceiling of %v = %v", want, ceil)
	}
}

func checkSum(t *testing.T, s *Sum, want *big.Rat) {
	t.Helper()
	if got := s.Rat(); got.Cmp(want) != 0 || s.Sign() != want.Sign() {
		t.Fatalf("sum = %v with sign %d, want %v", got, s.Sign(), want)
	}
	checkRounding(t, want, s.Floor(), s.Ceil())
	for _, x := range []float64{s.Floor(), s.Ceil(), math.Inf(1), math.Inf(-1)} {
		if got := s.CmpFloat(x); got != compare(want, x) {
			t.Fatalf("%v compared with %v = %d", want, x, got)
		}
	}
}

func TestSumMatchesRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var s, last Sum
	lastWant := new(big.Rat)
	for trial := range 2000 {
		s.Reset()
		want := new(big.Rat)
		for range r.IntN(7) {
			x, y, z := draw(r, trial), draw(r, trial), draw(r, trial)
			switch r.IntN(4) {
			case 0:
				s.Add(x)
				want.Add(want, product(x))
			case 1:
				s.AddProduct(x, y)
				want.Add(want, product(x, y))
			case 2:
				s.AddTriple(x, y, z)
				want.Add(want, product(x, y, z))
			case 3:
				s.AddTriple(x, y, z)
				s.AddTriple(z, -x, y)
			}
		}
		checkSum(t, &s, want)
		if got := s.Cmp(&last); got != want.Cmp(lastWant) || s.Cmp(&s) != 0 {
			t.Fatalf("%v compared with %v = %d", want, lastWant, got)
		}
		both := s
		both.AddSum(&last)
		checkSum(t, &both, new(big.Rat).Add(want, lastWant))
		both.SubSum(&s)
		checkSum(t, &both, lastWant)
		both.SubSum(&both)
		checkSum(t, &both, new(big.Rat))
		last, lastWant = s, want
	}
}

func TestSumAtTheEdges(t *testing.T) {
	for _, x := range awkward {
		for _, y := range awkward {
			var s Sum
			s.AddTriple(x, -y, y)
			checkSum(t, &s, product(x, -y, y))
			s.Reset()
			s.Add(x)
			s.Add(y)
			checkSum(t, &s, new(big.Rat).Add(product(x), product(y)))
		}
	}
}

func TestSumCarries(t *testing.T) {
	var s Sum
	for e := -1074; e < 960; e += 48 { // 2^990 - 2^-1074, a long run of ones
		s.Add(math.Ldexp(1<<48-1, e))
	}
	s.Add(math.SmallestNonzeroFloat64)
	checkSum(t, &s, product(0x1p990))

	s.Reset()
	s.AddTriple(math.MaxFloat64, math.MaxFloat64, math.MaxFloat64)
	for range 64 {
		s.AddSum(&s)
	}
	checkSum(t, &s, product(math.MaxFloat64, math.MaxFloat64, math.MaxFloat64, 0x1p64))
}

func TestSumDoesNotAllocate(t *testing.T) {
	n := testing.AllocsPerRun(10, func() {
		var s, u Sum
		s.AddProduct(0.1, 3e20)
		u.AddTriple(0.1, 0.2, 0.3)
		if s.Cmp(&u) <= 0 || s.Floor() > s.Ceil() || s.CmpFloat(1) <= 0 {
			t.Error("wrong order")
		}
	})
	if n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestNonFiniteTermsPanic(t *testing.T) {
	for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		var v Vector
		v.Reset(1)
		for name, f := range map[string]func(){
			"Add":        func() { new(Sum).Add(x) },
			"AddProduct": func() { new(Sum).AddProduct(0, x) },
			"AddTriple":  func() { new(Sum).AddTriple(0, 1, x) },
			"Vector":     func() { v.AddProduct(0, 0, x) },
			"RatSum":     func() { new(RatSum).AddProduct(new(big.Rat), x) },
		} {
			func() {
				defer func() {
					if recover() == nil || Finite(x) {
						t.Errorf("%s accepts %v", name, x)
					}
				}()
				f()
			}()
		}
	}
}

func TestVectorMatchesSum(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var v Vector
	for trial := range 30000 {
		const n = 2
		v.Reset(n)
		factor := draw(r, trial)
		var want, scaled [n]Sum
		add := func(i int, x, y float64) {
			v.AddProduct(i, x, y)
			want[i].AddProduct(x, y)
			scaled[i].AddTriple(x, y, factor)
		}
		for range r.IntN(12) {
			add(r.IntN(n), draw(r, trial), draw(r, trial))
		}
		for i := range n {
			// Cancel the leading bits again and again, so that the sign rests on the last.
			for range 5 {
				var got Sum
				got.AddEntry(&v, i, factor)
				if v.Sign(i) != want[i].Sign() || got.Cmp(&scaled[i]) != 0 {
					t.Fatalf("trial %d: sign %d and value %v, want %d and %v", trial, v.Sign(i), got.Rat(), want[i].Sign(), scaled[i].Rat())
				}
				if lead := want[i].Floor(); Finite(lead) {
					add(i, lead, -1)
				}
			}
		}
	}
}

func TestRatSumMatchesRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	var s RatSum
	for trial := range 1500 {
		s.Reset()
		want := new(big.Rat)
		for range r.IntN(6) {
			q, x := big.NewRat(r.Int64N(21)-10, 1+r.Int64N(12)), draw(r, trial)
			s.AddProduct(q, x)
			want.Add(want, q.Mul(q, product(x)))
		}
		var u RatSum
		x := draw(r, trial)
		u.Add(1)
		u.AddScaled(&s, x)
		u.Add(-1)
		if s.Rat().Cmp(want) != 0 || s.Sign() != want.Sign() || u.Rat().Cmp(new(big.Rat).Mul(want, product(x))) != 0 {
			t.Fatalf("sum = %v and %v times it = %v, want %v", s.Rat(), x, u.Rat(), want)
		}
		floor, ceil := Floor(want), Ceil(want)
		checkRounding(t, want, floor, ceil)
		if near := s.Float64(); near < floor || near > ceil {
			t.Fatalf("%v is taken for %v", want, near)
		}
		for _, x := range []float64{floor, ceil, 0} {
			if s.CmpFloat(x) != compare(want, x) || CmpRat(want, x) != compare(want, x) {
				t.Fatalf("%v is compared wrongly with %v", want, x)
			}
		}
	}
}

func TestCeilQuotient(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for trial := range 4000 {
		if x, y := draw(r, trial), draw(r, trial); y != 0 {
			checkRounding(t, new(big.Rat).Quo(product(x), product(y)), -CeilQuotient(-x, y), CeilQuotient(x, y))
		}
	}
}

func BenchmarkSumAddProduct(b *testing.B) {
	r := rand.New(rand.NewPCG(5, 5))
	var x [1024]float64
	for i := range x {
		x[i] = r.NormFloat64()
	}
	var s Sum
	b.ResetTimer()
	for i := range b.N {
		s.AddProduct(x[i%1024], x[(i+1)%1024])
	}
}
