// Package graph holds the inputs of the library: immutable weighted graphs in
// flat arrays, and finite metrics.
//
// Vertices are the integers 0..n-1 and may carry a name and a weight. Every
// weight is finite and not negative; the constructors refuse anything else, so
// no algorithm has to check again. A graph takes memory in proportion to its
// vertices and edges, and may have up to [MaxVertices] and [MaxEdges] of them.
// All types are safe for concurrent use.
//
// Package graphio reads graphs from files, and package gonumgraph converts them
// to and from gonum's.
package graph
