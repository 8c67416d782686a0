package cluster_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/cluster"
)

func villages() graph.Metric {
	m, err := graph.NewPoints([][]float64{{0}, {1}, {3}, {20}, {22}, {23}, {11}})
	if err != nil {
		log.Fatal(err)
	}
	return m
}

func Example_placeFireStations() {
	r, err := cluster.KCenter(context.Background(), villages(), 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Outcome)
	fmt.Println(r.Centers, r.Assignment)
	// Output:
	// optimal 2, proved by the LP; 2-stable
	// [1 4 6] [0 0 0 1 1 1 2]
}

func Example_chooseWarehousesByDemand() {
	in := cluster.Instance{
		Metric:  villages(),
		Clients: []int{0, 1, 3, 5},
		Weights: []float64{10, 1, 1, 4},
		Sites:   []int{2, 4, 6},
	}
	r, err := cluster.KMedian(context.Background(), in, 2, stability.Exact())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Centers, r.Value, r.Optimal)
	// Output: [2 4] 38 true
}

func Example_askWhetherClustersSurviveNoise() {
	for _, gamma := range []float64{1.5, 4} {
		r, err := cluster.KMedian(context.Background(), villages(), 3, stability.WithGamma(gamma))
		if err != nil {
			log.Fatal(err)
		}
		if fmt.Println(r.Outcome); r.Rival != nil {
			fmt.Println(r.Assignment, "can become", r.Rival.Assignment)
		}
	}
	// Output:
	// optimal 6, proved by the LP; 1.5-stable
	// optimal 6, proved by the LP; not 4-stable
	// [0 0 0 1 1 1 2] can become [0 0 2 1 1 1 2]
}

func Example_checkAResultElsewhere() {
	r, err := cluster.KCenter(context.Background(), villages(), 2, stability.Exact())
	if err != nil {
		log.Fatal(err)
	}
	data, err := json.Marshal(r)
	if err != nil {
		log.Fatal(err)
	}

	var received cluster.Result
	if err := json.Unmarshal(data, &received); err != nil {
		log.Fatal(err)
	}
	fmt.Println(received.Objective(), received.Value, received.Verify(villages(), 2))
	// Output: k-center 8 <nil>
}
