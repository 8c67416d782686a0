// Package tsp finds a shortest tour through all points of a metric, and proves what
// it finds. Package stability describes the options, and what a result promises.
//
// With no options [Solve] solves every 1.8-stable instance that obeys the triangle
// inequality. On any other it returns a tour from a Lin-Kernighan style search with
// the bound of the subtour relaxation, and proves the tour optimal or the instance
// unstable. Only where the triangle inequality fails may it do neither, and the
// result then names three cities at which it does. [stability.Exact] goes on by
// branch and cut. [Greedy] and [CycleCover] give the same guarantee by simpler means,
// and [Improve] is the local search alone.
//
// Distances must be symmetric, finite and not negative, with zeros on the diagonal.
// Anything else is an error that names the cities and wraps graph.ErrInvalid or
// graph.ErrWeight. Nothing is rounded. Two tours are the same if they have the same
// edges.
//
// # Reach
//
// A bound holds for all pairs of cities, so Solve and Verify read every distance a
// few times. They keep a table of them only up to 2,500 cities. Solve suits some
// thousands of cities, and with Exact some hundreds. Improve reads few distances,
// and takes 100,000 cities. The solvers run on one goroutine.
package tsp
