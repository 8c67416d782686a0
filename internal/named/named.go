// Package named adds the names of points to the metrics of package graph. The
// types are concrete so that a solver can tell exactly which metric it was given.
package named

import (
	"strconv"

	"github.com/graphcert/graphcert/graph"
)

// Names are those of the points. If there are none, points are counted from 1.
type Names []string

// Name returns the name of point v.
func (n Names) Name(v int) string {
	if n == nil {
		return strconv.Itoa(v + 1)
	}
	return n[v]
}

// Points are named points of a Euclidean space.
type Points struct {
	*graph.Points
	Names
}

// A Globe has named places.
type Globe struct {
	*graph.Globe
	Names
}

// A Matrix has named rows.
type Matrix struct {
	*graph.Matrix
	Names
}

// Strip returns m without the names that this package added, if any.
func Strip(m graph.Metric) graph.Metric {
	switch m := m.(type) {
	case *Points:
		return m.Points
	case *Globe:
		return m.Globe
	case *Matrix:
		return m.Matrix
	}
	return m
}
