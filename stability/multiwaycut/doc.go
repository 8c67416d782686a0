// Package multiwaycut separates terminals from each other at least cost, by
// cutting edges ([Edge]) or removing vertices ([Node]), and proves what it finds.
// Package stability describes the options, and what a result promises.
//
// With k terminals and no options, Edge solves every (2-2/k)-stable instance and
// Node every (k-1)-stable one, by their linear relaxations alone. On any other
// instance they return a good cut and a bound, and either prove the cut optimal or
// the instance unstable. Both problems are NP-hard for k of 3 or more.
//
// Graphs must be undirected, and need not be connected. Loops are ignored, and
// parallel edges are each an edge of their own.
//
// # Reach
//
// Edge takes memory in proportion to k times the edges that its reductions leave.
// It solves networks, meshes and pictures of some 100,000 edges exactly in seconds.
// Node does the same for some 50,000 edges and a handful of terminals. Its relaxation
// can be nearly a factor 2 from the optimum, so expect a gap without [stability.Exact].
package multiwaycut
