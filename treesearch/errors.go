package treesearch

import (
	"errors"

	"github.com/graphcert/graphcert/graph"
	"github.com/graphcert/graphcert/internal/job"
	"github.com/graphcert/graphcert/internal/rooted"
)

// Errors of this package wrap one of these, or [graph.ErrInvalid] for a bad
// argument, [graph.ErrWeight] for a bad weight, or [graph.ErrTooLarge] for a tree
// that the chosen algorithm cannot finish.
var (
	// ErrMemoryLimit reports a run that needs more than [WithMemoryLimit] allows.
	ErrMemoryLimit = job.ErrMemoryLimit
	// ErrCertificate reports a strategy, cost or bound that is not right for a tree.
	ErrCertificate = errors.New("certificate rejected")
)

// A NotTreeError shows why a graph is not a tree. One of its lists is nil. It
// wraps [graph.ErrInvalid].
type NotTreeError struct {
	Cycle     []int // three or more vertices, in order round a cycle
	Component []int // all vertices of a component that lacks vertex 0

	message string
}

func (e *NotTreeError) Error() string { return "the graph is not a tree: " + e.message }

// Unwrap returns [graph.ErrInvalid].
func (e *NotTreeError) Unwrap() error { return graph.ErrInvalid }

func root(g *graph.Graph) (*rooted.Tree, error) {
	t, defect := rooted.New(g)
	if defect != nil {
		return nil, &NotTreeError{defect.Cycle, defect.Component, defect.Message}
	}
	return t, nil
}
