//go:build clp && cgo

#include "shim.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <new>

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>

static_assert(int(ClpSimplex::isFree) == STATUS_FREE && int(ClpSimplex::basic) == STATUS_BASIC &&
		int(ClpSimplex::atUpperBound) == STATUS_UPPER && int(ClpSimplex::atLowerBound) == STATUS_LOWER &&
		int(ClpSimplex::superBasic) == STATUS_SUPERBASIC && int(ClpSimplex::isFixed) == STATUS_FIXED,
	"the statuses in shim.h differ from Clp's");

namespace {

class Stopper : public ClpEventHandler {
public:
	// The limit on polls ends a solve that cycles.
	Stopper(const int32_t *stop, int64_t polls) : stop_(stop), polls_(polls) {}

	ClpEventHandler *clone() const override { return new Stopper(*this); }

	// Clp carries on after -1, and stops with status 5 after 0.
	int event(Event which) override {
		bool polled = which == endOfIteration || which == endOfFactorization;
		return polled && (__atomic_load_n(stop_, __ATOMIC_RELAXED) || --polls_ < 0) ? 0 : -1;
	}

private:
	const int32_t *stop_;
	int64_t polls_;
};

// polish runs the primal simplex on from the last solve, and keeps its count of pivots.
void polish(ClpSimplex &model, int valuesPass) {
	int before = model.numberIterations();
	model.primal(valuesPass);
	model.setNumberIterations(before + model.numberIterations());
}

void run(ClpSimplex &model, int method) {
	switch (method) {
	case METHOD_PRESOLVE: {
		ClpSolve options;
		options.setSolveType(ClpSolve::useDual);
		options.setPresolveType(ClpSolve::presolveOn);
		options.setSpecialOption(2, 1); // leave SIGINT to the Go runtime
		model.initialSolve(options);
		break;
	}
	case METHOD_DUAL:
		model.dual();
		break;
	case METHOD_PRIMAL:
		model.primal();
		break;
	case METHOD_CAREFUL:
		model.scaling(0);
		model.setPrimalTolerance(1e-9);
		model.setDualTolerance(1e-10);
		model.primal();
		break;
	}
	// Secondary statuses 2 to 4 mean that only the scaled problem is solved.
	if (model.status() == RESULT_OPTIMAL && model.secondaryStatus() >= 2 && model.secondaryStatus() <= 4) {
		model.scaling(0);
		polish(model, 1);
	}
}

// settle moves each entry that is neither basic nor at a bound to a bound, or to
// 0 if it has none, and reports whether there was one. Postsolve and the dual
// simplex leave such entries, which no basis describes.
bool settle(ClpSimplex &model, const double *lower, const double *upper) {
	bool moved = false;
	int columns = model.numberColumns();
	for (int k = 0; k < columns + model.numberRows(); k++) {
		double &value = k < columns ? model.primalColumnSolution()[k] : model.primalRowSolution()[k - columns];
		if (model.getStatus(k) == ClpSimplex::basic) {
			continue;
		}
		double target = 0;
		ClpSimplex::Status status = ClpSimplex::isFree;
		if (lower[k] > -COIN_DBL_MAX && value - lower[k] <= upper[k] - value) {
			target = lower[k], status = ClpSimplex::atLowerBound;
		} else if (upper[k] < COIN_DBL_MAX) {
			target = upper[k], status = ClpSimplex::atUpperBound;
		}
		if (std::abs(value - target) > 1e-6 * (1 + std::abs(target))) {
			value = target, moved = true;
		}
		model.setStatus(k, status);
	}
	return moved;
}

} // namespace

graphcert_clp_outcome graphcert_clp_solve(int method, int warm, int rows, int columns,
	const int32_t *start, const int32_t *row, const double *value,
	const double *cost, const double *lower, const double *upper,
	unsigned char *status, double *x, double *duals, const int32_t *stop) {
	try {
		ClpSimplex model;
		model.setLogLevel(0);
		model.loadProblem(columns, rows, start, row, value, lower, upper, cost, lower + columns, upper + columns);
		model.setPerturbation(50); // as the clp command does; it matters on degenerate problems
		Stopper stopper(stop, 20000 + 1000 * (int64_t(rows) + columns));
		model.passInEventHandler(&stopper);
		if (warm) {
			model.copyinStatus(status);
		}
		run(model, method);
		for (int round = 0; round < 3 && model.status() == RESULT_OPTIMAL && settle(model, lower, upper); round++) {
			polish(model, 0);
		}

		if (model.statusExists()) {
			for (int k = 0; k < columns + rows; k++) {
				status[k] = model.getStatus(k);
			}
		}
		if (model.status() == RESULT_OPTIMAL) {
			std::copy_n(model.primalColumnSolution(), columns, x);
			std::copy_n(model.dualRowSolution(), rows, duals);
		} else if (model.status() == RESULT_INFEASIBLE && method != METHOD_PRESOLVE) {
			// Clp's ray is positive for upper bounds. One left by presolve may
			// belong to the smaller problem, so it is not read.
			std::unique_ptr<double[]> ray(model.infeasibilityRay());
			for (int i = 0; ray && i < rows; i++) {
				duals[i] = 0 - ray[i];
			}
		}
		return {model.status(), model.numberIterations()};
	} catch (const std::bad_alloc &) {
		return {RESULT_MEMORY, 0};
	} catch (...) {
		return {RESULT_EXCEPTION, 0};
	}
}
