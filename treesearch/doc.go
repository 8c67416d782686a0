// Package treesearch finds the best way to search a tree for a hidden vertex.
//
// A query asks a vertex "is it here, or towards which neighbour?". A [Strategy]
// says what to ask after each answer, as binary search does on a path. Its cost
// is the p-norm of the numbers of queries over all targets, weighted by how
// likely each is: the sum for p = 1, the worst case for an infinite p. Strategies
// are the same thing as hierarchical hub labelings of the tree, and package
// hublabel converts between the two.
//
// # Guarantees
//
// [New] always gives a valid strategy and a proved lower bound on the cost of
// every other. [Strategy.Verify] checks both against the caller's own tree, also
// after a trip through JSON. The same input gives the same strategy unless a time
// or memory limit cuts the run short.
//
// # Reach
//
// The worst-case optimum takes linear time, and the centroid strategy O(n log n).
// Both handle millions of vertices. For finite p the default proves the optimum on
// trees of a thousand vertices of any shape and on typical trees of tens of
// thousands. On larger ones it improves on the centroid strategy and reports the
// gap. The approximation schemes and the program over subtrees take time n^O(k),
// and reach a few dozen vertices, or several hundred on a path.
//
// The page docs/tree-search.md in the repository is a guide.
package treesearch
