package lp_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/graphcert/graphcert/lp"
)

func TestRayChecksMatchPlainArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	accepted := 0
	for trial := range 1500 {
		c := paletteFor(trial)
		p := c.problem(r)
		proved := false
		for range 10 {
			ray := c.vector(r, len(p.Rows))
			want := plainRay(p, rats(ray...))
			for _, err := range []error{lp.VerifyRay(p, ray), lp.VerifyExactRay(p, rats(ray...))} {
				if err == nil != want || err != nil && !errors.Is(err, lp.ErrCertificate) {
					t.Fatalf("%+v with %v: %v, but the ray's validity is %v", p, ray, err, want)
				}
			}
			proved = proved || want
		}
		if proved {
			accepted++
			if status, _ := c.bruteForce(p); status != lp.Infeasible {
				t.Fatalf("%+v is %v, but has a ray", p, status)
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d problems had a ray", accepted)
	}
}

func TestRayChecksRejectForgeries(t *testing.T) {
	if err := lp.VerifyRay(clash(), []float64{0.3, -0.1}); err != nil {
		t.Fatalf("the true ray: %v", err)
	}
	touching, lifted := clash(), clash()
	touching.Rows[0].Lower, touching.Rows[1].Upper = 0.1, 0.3
	lifted.Rows[1].Upper = inf
	for _, c := range []struct {
		reason string
		p      *lp.Problem
		ray    []float64
		want   error
	}{
		{"all zero", clash(), []float64{0, 0}, lp.ErrCertificate},
		{"negated", clash(), []float64{-0.3, 0.1}, lp.ErrCertificate},
		{"cancels only in decimal", clash(), []float64{3, -1}, lp.ErrCertificate},
		{"off in the last bit", clash(), []float64{math.Nextafter(0.3, 1), -0.1}, lp.ErrCertificate},
		{"the products underflow to 0", clash(), []float64{5e-324, 0}, lp.ErrCertificate},
		{"a gap of exactly 0", touching, []float64{0.3, -0.1}, lp.ErrCertificate},
		{"a row bound is gone", lifted, []float64{0.3, -0.1}, lp.ErrCertificate},
		{"NaN", clash(), []float64{0.3, math.NaN()}, lp.ErrCertificate},
		{"infinite", clash(), []float64{inf, -0.1}, lp.ErrCertificate},
		{"nil", clash(), nil, lp.ErrCertificate},
		{"too long", clash(), []float64{0.3, -0.1, 0}, lp.ErrCertificate},
		{"the empty problem", &lp.Problem{}, nil, lp.ErrCertificate},
		{"no problem", nil, nil, lp.ErrInvalid},
	} {
		if err := lp.VerifyRay(c.p, c.ray); !errors.Is(err, c.want) {
			t.Errorf("%s: VerifyRay = %v, want %v", c.reason, err, c.want)
		}
		// NaN and the infinities become nil.
		if err := lp.VerifyExactRay(c.p, rats(c.ray...)); !errors.Is(err, c.want) {
			t.Errorf("%s: VerifyExactRay = %v, want %v", c.reason, err, c.want)
		}
	}
}

func TestVerifyExactRayTakesFractions(t *testing.T) {
	p := clash()
	p.Rows[0].Terms, p.Rows[1].Terms = dense(3), dense(7)
	if err := lp.VerifyExactRay(p, []*big.Rat{big.NewRat(1, 3), big.NewRat(-1, 7)}); err != nil {
		t.Error(err)
	}
	if lp.VerifyExactRay(p, rats(1.0/3, -1.0/5)) == nil {
		t.Error("a ray that does not cancel is accepted")
	}
}
