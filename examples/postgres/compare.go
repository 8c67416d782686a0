package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/graphcert/graphcert/hublabel"
)

// compare asks the database about random vertices, and checks every answer.
func compare(w io.Writer, db database, labels *hublabel.Labeling, places []int) error {
	const rounds, k = 200, 5
	var queries strings.Builder
	var want []float64
	rng := rand.New(rand.NewPCG(2, 2))
	for round := 0; round < rounds && labels.Len() > 0; round++ {
		u, v := rng.IntN(labels.Len()), rng.IntN(labels.Len())
		toPlaces := slices.DeleteFunc(labels.Table([]int{u}, places)[0], func(d float64) bool { return math.IsInf(d, 1) })
		slices.Sort(toPlaces)
		toPlaces = toPlaces[:min(k, len(toPlaces))]
		want = append(append(want, labels.Distance(u, v)), toPlaces...)
		fmt.Fprintf(&queries, "SELECT distance(%d, %d);\nSELECT distance FROM nearest(%d, %d);\n", u, v, u, k)
		if round == 0 {
			fmt.Fprintf(w, "\nSELECT distance(%d, %d);  -- %v\nSELECT * FROM nearest(%d, %d);  -- at %v\n\n", u, v, want[0], u, k, toPlaces)
		}
	}
	words, err := db.ask(queries.String())
	if err != nil {
		return err
	}
	if len(words) != len(want) {
		return fmt.Errorf("the database gave %d answers, not %d", len(words), len(want))
	}
	for i, word := range words {
		if got, err := strconv.ParseFloat(word, 64); err != nil || got != want[i] {
			return fmt.Errorf("answer %d of the database is %s, not %v", i, word, want[i])
		}
	}
	fmt.Fprintf(w, "all %d distances from SQL equal those of the library\n", len(want))
	return nil
}
