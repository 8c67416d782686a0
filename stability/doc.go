// Package stability holds what the certifying solvers in its subpackages share:
// their options, the [Outcome] that every result embeds, and the [Margin].
//
// # Stability
//
// An instance is gamma-stable, in the sense of Bilu and Linial, if it has one
// optimal solution, and that stays the only optimum when each weight is
// multiplied by any factor from 1 to gamma. Stable instances of hard problems are
// easy: past a threshold, their linear relaxation has the optimum as its only
// solution.
//
// # What a result promises
//
// It never errs. Optimal, Bound, [Stable] and [Unstable] are set only with a
// certificate that the result's Verify method accepts. Verify takes the caller's
// own instance, calls no solver, and computes in exact arithmetic. The LP back end
// is not trusted. Results survive encoding/json with their certificates, so one
// machine can solve and another check.
//
// With no options a solver runs in polynomial time. It ends optimal, or proves
// that the instance is not stable at the problem's threshold, or both; if it can
// do neither, Reason says why. Either way it returns the best solution it found
// and a bound. [Exact] closes the gap, and [WithGamma] decides stability; both can
// take exponential time.
//
// A time limit is not an error: the best result so far comes back. A cancelled
// context returns the same together with ctx.Err(). Unless a run is cut short,
// the same input and seed give the same result, whatever the number of workers.
package stability
