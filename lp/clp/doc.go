// Package clp solves linear programs with COIN-OR Clp, through cgo.
//
// The package is empty without the build tag clp. It needs a C++ compiler, and
// pkg-config must find clp. On Debian:
//
//	apt-get install g++ pkg-config coinor-libclp-dev
//	go build -tags clp
//
// Clp is under the Eclipse Public License. A cold solve is its dual simplex
// after its presolve, and a warm one is its simplex alone. It suits sparse
// problems of tens of thousands of rows and more.
//
// Every answer is checked against the problem in floating point. One that fails
// is sought again with other settings, and then the error wraps
// [lp.ErrNumerical]. So does that for a number of magnitude 1e20 or more, unless
// it is a bound that does not matter. Where Clp gives no valid ray, it comes
// from an auxiliary problem. Cancellation takes effect between two pivots, so
// not during presolve. The basis is nil in the rare case that Clp's does not
// describe the optimum.
//
// Debian builds Clp with assertions, and one that fails ends the process.
// Presolve, where most lie, is skipped when a cost or bound exceeds 1e10 or the
// coefficients span more than that factor. Coefficients that span some 30
// orders of magnitude can still trip one in the simplex method.
package clp
