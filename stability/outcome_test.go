package stability_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/graphcert/graphcert/stability"
)

func TestStrings(t *testing.T) {
	inf := math.Inf(1)
	for want, value := range map[string]fmt.Stringer{
		"optimal 187, proved by the LP; not 1.6-stable":                            stability.Outcome{Value: 187, Bound: 187, Optimal: true, Integral: true, Gamma: 1.6, Verdict: stability.Unstable},
		"optimal 12345678901, proved by search; 2-stable":                          stability.Outcome{Value: 12345678901, Bound: 12345678901, Optimal: true, Gamma: 2, Verdict: stability.Stable},
		"best found 4, bound 3.75 (gap 6.2%); stability unknown (no time)":         stability.Outcome{Value: 4, Bound: 3.75, Reason: "no time"},
		"best found 4, bound 0; optimal for a 2.5-perturbation; stability unknown": stability.Outcome{Value: 4, Perturbation: 2.5},
		"stable at every factor":                                                   stability.Margin{Lower: inf, Upper: inf},
		"stable at factors below 1.75":                                             stability.Margin{Lower: 1.75, Upper: 1.75},
		"not stable at any factor: the optimum is not unique":                      stability.Margin{Lower: 1, Upper: 1},
		"margin at least 1":                                                        stability.Margin{Lower: 1, Upper: inf},
		"margin between 1.2 and 1.5":                                               stability.Margin{Lower: 1.2, Upper: 1.5},
		"Verdict(7)":                                                               stability.Verdict(7),
	} {
		if got := value.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMarginJSON(t *testing.T) {
	m := stability.Margin{Lower: 1.5, Upper: math.Inf(1), Solution: []int{}, Evidence: json.RawMessage(`{"a":1}`)}
	var back stability.Margin
	data, err := json.Marshal(m)
	if err != nil || json.Unmarshal(data, &back) != nil || !reflect.DeepEqual(back, m) {
		t.Fatalf("%s became %+v: %v", data, back, err)
	}
	for old, changed := range map[string]string{`"version":1`: `"version":2`, "graphcert/margin": "graphcert/tour"} {
		if err := json.Unmarshal([]byte(strings.Replace(string(data), old, changed, 1)), &back); err == nil {
			t.Errorf("%s was accepted", changed)
		}
	}
}
