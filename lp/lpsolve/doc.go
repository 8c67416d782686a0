// Package lpsolve solves linear programs with the C library lp_solve 5.5, which
// it binds directly through cgo, with no Go wrapper such as golp in between.
//
// The package is empty without the build tag lpsolve. On Debian:
//
//	apt-get install liblpsolve55-dev
//	go build -tags lpsolve
//
// Elsewhere, set CGO_CFLAGS and CGO_LDFLAGS so that lp_lib.h, liblpsolve55 and
// libcolamd are found. lp_solve is under the LGPL, and Debian links it
// statically.
//
// Every answer is checked against the problem in floating point. One that fails
// is sought again with other settings, and then the error wraps
// [lp.ErrNumerical]. So does that for a number of magnitude 1e20 or more, unless
// it is a bound that does not matter. lp_solve gives no rays, so they come from
// auxiliary problems. There is no basis. It suits problems of up to some
// thousands of rows.
package lpsolve
