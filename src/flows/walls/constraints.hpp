#pragma once

#include "flows/spec.hpp"

namespace triad {

/// The coefficients of 1, D, D^2 and so on, for D = d/dy. The last is not zero.
using OperatorInY = std::vector<Gaussian>;

/// Fields that meet the constraints: each is an operator applied to one polynomial, which is free.
struct ConstraintSolution {
  /// There is one for each field.
  std::vector<OperatorInY> operators;
  /// The field that names it. That has a derivative of the polynomial, of this order, and only higher ones.
  std::size_t field = 0;
  std::size_t order = 0;
  /// The highest that the polynomial may have.
  std::size_t degree = 0;
  /// Whether the constraints set that degree, and not the truncation.
  bool is_limited = false;
};

struct ConstraintSolutions {
  /// Their sums are all the polynomial fields within the truncation's degrees that meet the constraints, each
  /// once. Free multipliers are left out.
  std::vector<ConstraintSolution> polynomial;
  /// How many independent solutions are exponentials in y instead.
  std::size_t exponential = 0;
};

/// Solves the constraints on one wave, without their force. No step depends on a sign, so a reflection or
/// conjugation takes each solution to plus or minus its namesake.
[[nodiscard]] ConstraintSolutions solve_constraints(const FlowSpec& spec, const Mode& wave);

}  // namespace triad
