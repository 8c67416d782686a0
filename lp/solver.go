package lp

import (
	"context"
	"errors"
	"fmt"
)

// ErrNumerical is wrapped by the error of a solver that could not reach an
// answer which passes its own check, for lack of floating-point precision.
var ErrNumerical = errors.New("numerical trouble")

// A Solver solves linear programs in floating point. Package lptest checks an
// implementation against this contract.
//
// Solve returns either a solution or an error, never both. Infeasible and
// unbounded problems are solutions. The error wraps [ErrInvalid] for a
// malformed problem, [ErrNumerical] for numerical trouble, and ctx.Err() after
// cancellation. Solve does not change p and is safe for concurrent use.
type Solver interface {
	Solve(ctx context.Context, p *Problem) (*Solution, error)
}

// A Resolver is a [Solver] that can start from the basis of an earlier solution.
//
// Since that solution p may have changed in any bound, cost or term, and gained
// rows and columns at the end. A caller that deletes rows or columns deletes
// their entries from the basis too. The basis is only a hint: whatever it
// holds, the answer is one that Solve could have given. Resolve does not change
// it, and takes nil for no basis.
type Resolver interface {
	Solver
	Resolve(ctx context.Context, p *Problem, from *Basis) (*Solution, error)
}

// Resolve solves p from the basis if s is a [Resolver], and from scratch if not.
func Resolve(ctx context.Context, s Solver, p *Problem, from *Basis) (*Solution, error) {
	if r, ok := s.(Resolver); ok && from != nil {
		return r.Resolve(ctx, p, from)
	}
	return s.Solve(ctx, p)
}

// A Status says how a solve ended.
type Status int

const (
	_          Status = iota
	Optimal           // X is optimal
	Infeasible        // no point meets the constraints
	Unbounded         // feasible points have objectives better than any bound
)

// String returns the status in lower case.
func (s Status) String() string {
	switch s {
	case Optimal:
		return "optimal"
	case Infeasible:
		return "infeasible"
	case Unbounded:
		return "unbounded"
	}
	return fmt.Sprintf("Status(%d)", int(s))
}

// A Solution is a solver's answer, in floating point and up to its tolerances.
type Solution struct {
	Status Status

	// Objective is the value of X, offset included. For an infeasible problem
	// it is the worst infinity (+Inf when minimising), for an unbounded one the
	// best.
	Objective float64

	// X has a value for each column: the optimum, or some feasible point of an
	// unbounded problem. It is nil for an infeasible one.
	X []float64

	// Duals has a value for each row of an optimal problem: the rate at which
	// the optimum changes with the row's active bound. When minimising, a
	// positive dual thus belongs to the lower bound and a negative one to the
	// upper; when maximising it is the other way round.
	Duals []float64

	// ReducedCosts has a value for each column of an optimal problem: its cost
	// less the sum, over the rows, of dual times coefficient. Signs are as for
	// Duals.
	ReducedCosts []float64

	// Ray is the evidence when there is no optimum.
	//
	// For an infeasible problem it has a multiplier for each row, positive for
	// the row's lower bound and negative for its upper, whichever way the
	// objective points. The rows so combined say that a sum is at least some
	// number, and the column bounds keep that sum below it.
	//
	// For an unbounded problem it has a value for each column: a direction in
	// which X stays feasible and the objective improves.
	Ray []float64

	// Basis is the final basis, or nil if the solver has none to give.
	Basis *Basis

	// Iterations counts simplex pivots, if the solver reports them.
	Iterations int
}

// A Basis says for each column and row whether it is basic, or at which bound
// it rests.
type Basis struct {
	Columns, Rows []BasisStatus
}

// A BasisStatus is the place of one column or row in a [Basis].
type BasisStatus uint8

const (
	AtLower BasisStatus = iota // the value of the column, or the sum of the row, is its lower bound
	AtUpper                    // it is its upper bound
	AtZero                     // it has no bound and rests at 0
	Basic                      // it follows from the others
)
