package lptest

import (
	"fmt"

	"github.com/graphcert/graphcert/internal/lpgen"
	"github.com/graphcert/graphcert/lp"
)

func againstVertices(s lp.Solver) error {
	for seed := range uint64(500) {
		p := lpgen.Random(seed, int(seed%6), 1+int(seed/6%4))
		status, objective := enumerate(p)
		if _, err := expect(s.Solve, p, status, objective); err != nil {
			return fmt.Errorf("seed %d: %w", seed, err)
		}
	}
	return nil
}

// againstDual checks that a problem and its dual have the same optimum, and
// that one is infeasible if the other is unbounded.
func againstDual(s lp.Solver) error {
	problems := []*lp.Problem{lpgen.MultiwayCut(1, 3, 3), lpgen.HubLabeling(1, 4)}
	for seed := range uint64(60) {
		rows, columns := 3+int(seed%17), 3+int(seed%13)
		problems = append(problems, lpgen.Random(seed, rows, columns), lpgen.Solvable(seed, rows, columns))
	}
	for k, p := range problems {
		primal, err := checked(s.Solve, p)
		if err != nil {
			return fmt.Errorf("problem %d: %w", k, err)
		}
		dual, err := checked(s.Solve, lpgen.Dual(p))
		if err != nil {
			return fmt.Errorf("the dual of problem %d: %w", k, err)
		}
		agree := dual.Status != lp.Optimal
		switch primal.Status {
		case lp.Optimal:
			agree = dual.Status == lp.Optimal && near(dual.Objective, primal.Objective)
		case lp.Unbounded:
			agree = dual.Status == lp.Infeasible
		}
		if !agree {
			return describe(fmt.Errorf("problem %d is %v at %v, and its dual %v at %v", k, primal.Status, primal.Objective, dual.Status, dual.Objective), p)
		}
	}
	return nil
}
