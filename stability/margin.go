package stability

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/graphcert/graphcert/internal/stored"
)

// A Margin encloses the factor below which an instance is stable: it is
// gamma-stable for every gamma from 1 up to but not including Lower, and for no
// gamma from Upper on.
//
// Both are 1 if the optimum is not unique, and both +Inf if no perturbation can
// displace it. With whole-number weights a search that runs to its end leaves
// them equal, or next to each other where the margin is not a float64; with other
// weights, within about a millionth.
type Margin struct {
	Lower, Upper float64

	// Solution is the best solution found, and Rival one that ties or beats it
	// under a perturbation by Upper, or nil. Each is a sorted list of the edges or
	// vertices whose weights count, or for package tsp a tour.
	Solution, Rival []int

	// Evidence is the certificate, which the problem's package verifies.
	Evidence json.RawMessage
}

// String describes the margin in a line.
func (m Margin) String() string {
	lower, upper := number(m.Lower), number(m.Upper)
	switch {
	case math.IsInf(m.Lower, 1):
		return "stable at every factor"
	case m.Upper == 1:
		return "not stable at any factor: the optimum is not unique"
	case lower == upper:
		return "stable at factors below " + lower
	case math.IsInf(m.Upper, 1):
		return "margin at least " + lower
	}
	return fmt.Sprintf("margin between %s and %s", lower, upper)
}

type marginJSON struct {
	stored.Header
	Lower    stored.Float    `json:"lower"`
	Upper    stored.Float    `json:"upper"`
	Solution []int           `json:"solution"`
	Rival    []int           `json:"rival"`
	Evidence json.RawMessage `json:"evidence"`
}

const marginKind = "margin"

// MarshalJSON encodes the margin with its evidence. +Inf is the string "inf".
func (m Margin) MarshalJSON() ([]byte, error) {
	return json.Marshal(marginJSON{stored.NewHeader(marginKind), stored.Float(m.Lower), stored.Float(m.Upper), m.Solution, m.Rival, m.Evidence})
}

// UnmarshalJSON decodes what MarshalJSON wrote. It does not verify it.
func (m *Margin) UnmarshalJSON(data []byte) error {
	j, err := stored.Decode[marginJSON](data, marginKind)
	if j != nil {
		*m = Margin{float64(j.Lower), float64(j.Upper), j.Solution, j.Rival, j.Evidence}
	}
	return err
}
