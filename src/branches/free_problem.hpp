#pragma once

#include "algebra/linear_algebra.hpp"
#include "branches/varying_rates.hpp"
#include "triad/sweep.hpp"

namespace triad {

/// A value in the range that is unlikely to be a special one.
[[nodiscard]] Rational ordinary_value(const ParameterRange& range);
[[nodiscard]] inline double width_of(const ParameterRange& range) {
  return to_double(range.high - range.low);
}

/// A problem with some parameters left free over their ranges. If the equations are rational in them, they
/// are the variables after the unknowns. Otherwise the problem is discretised at each value, with basis
/// fields of norm 1.
class FreeProblem {
 public:
  /// The ranges have the declared names. Throws `InputError` if the parameters cannot vary.
  FreeProblem(const Problem& problem, std::vector<ParameterRange> ranges, const Budget& budget,
              Inspection inspect);
  FreeProblem(const FreeProblem&) = delete;
  FreeProblem& operator=(const FreeProblem&) = delete;
  ~FreeProblem() = default;

  [[nodiscard]] const std::vector<ParameterRange>& ranges() const { return ranges_; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] bool is_rational() const { return !symbolic_.system.parameters.empty(); }
  /// Whether the unknowns of a state are multiplied by the norms of their basis fields.
  [[nodiscard]] bool is_normalised() const { return !is_rational() && symbolic_.flow; }
  /// Unless it is rational, this is the problem at values that are no special ones.
  [[nodiscard]] const Formulation& symbolic() const { return symbolic_; }

  /// A fault may belong to these values alone, so its message names them.
  void use_at(const RationalVector& values, const std::function<void(const Problem&)>& use) const;
  [[nodiscard]] Rediscretised rediscretised(const RationalVector& values) const;
  /// The factors that take the unknowns of the problem at some values to a state.
  [[nodiscard]] Vector units(const RationalVector& values) const;
  /// It must not outlive this.
  [[nodiscard]] RatesAt rates(const Budget& budget) const;

 private:
  std::vector<ParameterRange> ranges_;
  Formulation symbolic_;
  Problem problem_;
};

}  // namespace triad
