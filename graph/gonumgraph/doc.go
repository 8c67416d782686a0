// Package gonumgraph converts graphs to and from those of gonum.org/v1/gonum/graph.
//
// Direction, edge weights, vertex weights and names survive in both directions.
// Gonum's simple graphs hold neither loops nor parallel edges, so [ToSimple]
// drops the former and keeps the lightest of the latter, which leaves every
// distance as it was; [ToMulti] keeps all. [From] takes either kind, and gives
// the same graph whatever order gonum iterates in.
//
// A conversion copies the graph, in O((n+m) log(n+m)) time. Gonum keeps graphs in
// maps, which take several times the memory of a [graph.Graph].
package gonumgraph
