// Package cluster solves k-center and k-median on any [graph.Metric], and proves how
// good the answer is.
//
// Both pick k centers and send every point to a nearest one. [KCenter] minimises the
// greatest distance from a point to its center, and [KMedian] the sum. An [Instance]
// adds separate clients and sites, and weights.
//
// # Guarantees
//
// A result keeps the promises of package stability. No claim rests on symmetry or on
// the triangle inequality: distances are read from the client to the center, and one
// that is negative, NaN or infinite is an error that names its points.
//
// A solution is the partition of the clients, not its centers. An instance is
// gamma-stable, or perturbation resilient, if every optimal choice of centers, however
// ties are broken, gives the same partition when each distance is multiplied by any
// factor from 1 to gamma. The perturbed distances need not be a metric. For k-center
// among the points of a metric that makes no difference; for k-median, Unstable does
// not say that a metric perturbation changes the optimum.
//
// # Reach
//
// With stability.Exact both solve the OR-Library instances, of up to 900 points. KCenter
// stores no table of distances, and proves 100,000 well-separated points optimal from a
// few distances for each point and center; but 500 evenly spread points in 25 clusters
// can leave it a gap of some percent. KMedian takes 32 bytes for each pair of client and
// site. Past 5,000 points it runs only its local search, in linear memory, unless asked
// for more.
//
// The page docs/clustering.md in the repository describes methods and certificates.
package cluster
