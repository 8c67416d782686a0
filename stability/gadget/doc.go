// Package gadget builds instances with known answers: the hard cases and
// reductions of the theory of stability, and generators of stable instances. They
// serve as tests and benchmarks, and show where the solvers' guarantees end.
//
// Weights are float64, so one that is a ratio, such as 3/10, is the nearest
// float64 to it, and the stated optima and margins hold up to that rounding.
package gadget
