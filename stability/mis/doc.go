// Package mis finds independent sets of maximum weight ([Solve]) and vertex covers
// of minimum weight ([VertexCover]), and proves what it finds. Package stability
// describes the options, and what a result promises.
//
// With no options both solve every (k-1)-stable instance that they can colour with k
// colours, and every (d-1)-stable one of highest degree d, in polynomial time. On any
// other they return a good solution and a bound, and either prove the solution
// optimal or the instance unstable. [WithPlanar] lowers the factor to 1+epsilon on
// planar graphs. [Greedy], [Hochbaum] and [Recursive] are the classic algorithms on
// their own, [Relax] is the linear relaxation, and [Estimate] says what the optima
// are if the instance is stable.
//
// Graphs must be undirected, and need not be connected. Only vertex weights count.
// A vertex with a loop is in no independent set and in every cover, and parallel
// edges count as one. A vertex of weight 0 that a solution can take or leave makes
// the instance unstable.
//
// # Reach
//
// With no options, graphs of millions of edges. The problem is NP-hard, and
// stability.Exact takes as long as the part that reductions leave demands: sparse
// networks of any size often leave nothing, random graphs of 200 vertices take
// seconds, and so do kernels of some thousands of vertices on which cliques and odd
// cycles give a close bound.
package mis
