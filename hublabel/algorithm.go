package hublabel

import (
	"slices"
	"time"

	"github.com/graphcert/graphcert/lp"
)

// An Algorithm is a way for [Minimize] to choose hubs.
type Algorithm string

// Each algorithm takes any norm and weights, and directed graphs too, unless it says
// otherwise. Whichever is chosen, the bound is from the linear relaxation over all
// shortest paths.
const (
	// Auto, the default, is Tree where that applies. Otherwise it runs Greedy, again
	// with guidance from the relaxation, and a local search from the best. On graphs
	// small enough for Exact it then branches for a few seconds.
	Auto Algorithm = "auto"
	// Greedy takes the densest set of uncovered pairs around one hub, again and again.
	// It is within a factor O(log n) of the optimum.
	Greedy Algorithm = "greedy"
	// ThresholdRounding takes each hub whose value in the relaxation reaches a random
	// threshold. It is within a factor O(log n) with high probability.
	ThresholdRounding Algorithm = "threshold-rounding"
	// PreHubRounding rounds the relaxation to pre-hubs, and those to hubs in a random
	// order. If shortest paths are unique and have at most D edges, it is within a factor
	// O(log D) on average, for a fixed norm. Ties are broken consistently at random.
	PreHubRounding Algorithm = "pre-hub-rounding"
	// DerandomizedRounding is PreHubRounding in an order that, for the sum of the
	// sizes, always keeps that guarantee.
	DerandomizedRounding Algorithm = "derandomized-rounding"
	// Exact is Auto, with branching until the labeling is optimal. It takes graphs of up
	// to 41 vertices, or 29 if directed, and may take exponential time.
	Exact Algorithm = "exact"
	// Tree uses package treesearch, on an undirected tree of any size whose edges have
	// positive length. It takes weights only with the norm 1.
	Tree Algorithm = "tree"
)

// WithAlgorithm chooses the algorithm of [Minimize].
func WithAlgorithm(a Algorithm) Option { return func(c *config) { c.algorithm = a } }

// WithNorm has [Minimize] minimise the p-norm of the label sizes, for a p of at least
// 1. The default is 1, their sum; math.Inf(1) is the largest label.
func WithNorm(p float64) Option { return func(c *config) { c.objective.Norm = p } }

// WithWeights has [Minimize] multiply the size of v's label by w[v] before it takes the
// norm. With nil, the default, each weighs 1, whatever the graph's own vertex weights.
func WithWeights(w []float64) Option {
	return func(c *config) { c.objective.Weights = slices.Clone(w) }
}

// WithoutLocalSearch has [Minimize] return the algorithm's labeling as it is. Otherwise
// needless hubs are removed, and a local search follows.
func WithoutLocalSearch() Option { return func(c *config) { c.unimproved = true } }

// WithTimeLimit has [Minimize] return its best labeling and bound after d, which must not
// be negative, with no error.
func WithTimeLimit(d time.Duration) Option { return func(c *config) { c.timeLimit = &d } }

// WithSolver sets the back end on which [Minimize] solves the relaxations of small graphs;
// the default, or nil, is package simplex. A faulty one cannot make a result wrong.
func WithSolver(s lp.Solver) Option { return func(c *config) { c.solver = s } }
