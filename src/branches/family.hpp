#pragma once

#include <optional>

#include "branches/plotted_quantity.hpp"
#include "branches/real_number.hpp"
#include "linear/dense.hpp"
#include "nonlinear/polynomial_map.hpp"
#include "states/states.hpp"
#include "triad/sweep.hpp"

namespace triad {

/// A problem with one parameter left free over a range. The parameter is the variable after the unknowns.
class ParameterFamily {
 public:
  /// Throws `InputError` for an unknown parameter, an empty range, or one in which the problem breaks down.
  ParameterFamily(const Problem& problem, const ParameterRange& range, const std::string& plotted,
                  const Budget& budget, Inspection inspect);
  ParameterFamily(const ParameterFamily&) = delete;
  ParameterFamily& operator=(const ParameterFamily&) = delete;
  ~ParameterFamily() = default;

  [[nodiscard]] const ParameterRange& range() const { return range_; }
  [[nodiscard]] bool travelling() const { return symbolic_.problem.travelling; }
  [[nodiscard]] const Formulation& symbolic() const { return symbolic_; }
  [[nodiscard]] std::size_t unknowns() const { return symbolic_.system.unknowns.size(); }
  /// Whether translations move its states.
  [[nodiscard]] bool has_families() const { return !pairs_.empty(); }
  [[nodiscard]] const std::vector<RotatingPair>& pairs() const { return pairs_; }
  /// A polynomial in the parameter whose roots, none of them in the range, are where the problem breaks down.
  [[nodiscard]] Polynomial degeneracy() const;
  [[nodiscard]] Formulation at(const Rational& value, const Budget& budget) const;
  /// That of the denominator in the range, by which the polynomials differ from the rates.
  [[nodiscard]] long time_sign() const;
  /// What diagrams plot.
  [[nodiscard]] double measure(std::span<const double> state, double parameter) const {
    return plotted_(state, parameter);
  }
  /// With the range and the warnings.
  [[nodiscard]] Bifurcations empty_diagram() const;
  /// The real roots in the range, smallest first, of a non-zero polynomial in variable 0.
  [[nodiscard]] std::vector<RealNumber> roots_in_range(const Polynomial& polynomial,
                                                       const Budget& budget) const;
  [[nodiscard]] bool is_in_range(const RealNumber& value) const;

 private:
  ParameterRange range_;
  Formulation symbolic_;
  std::vector<RotatingPair> pairs_;
  PlottedQuantity plotted_;
};

}  // namespace triad
