//go:build clp && cgo

// A C interface to one solve. Clp's own has no event handler, without which a
// solve cannot be cancelled, and it lets C++ exceptions escape.

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { METHOD_PRESOLVE, METHOD_DUAL, METHOD_PRIMAL, METHOD_CAREFUL };

// The first three are values of ClpModel::status.
enum { RESULT_OPTIMAL = 0, RESULT_INFEASIBLE = 1, RESULT_UNBOUNDED = 2, RESULT_EXCEPTION = 100, RESULT_MEMORY = 101 };

// The values of ClpSimplex::Status.
enum { STATUS_FREE, STATUS_BASIC, STATUS_UPPER, STATUS_LOWER, STATUS_SUPERBASIC, STATUS_FIXED };

typedef struct {
	int result, iterations;
} graphcert_clp_outcome;

// graphcert_clp_solve minimises, and stops early once *stop is not 0.
//
// lower, upper and status hold the columns and then the rows. status is the
// starting basis if warm is not 0, and receives the final one. duals receives
// the ray of an infeasible problem, or zeros if Clp has none. No pointer is kept.
graphcert_clp_outcome graphcert_clp_solve(int method, int warm, int rows, int columns,
	const int32_t *start, const int32_t *row, const double *value,
	const double *cost, const double *lower, const double *upper,
	unsigned char *status, double *x, double *duals, const int32_t *stop);

#ifdef __cplusplus
}
#endif
