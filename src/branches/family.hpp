#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "branches/free_problem.hpp"
#include "branches/real_number.hpp"
#include "flows/formulation.hpp"
#include "nonlinear/system.hpp"
#include "states/states.hpp"
#include "triad/sweep.hpp"

namespace triad {

/// The quantity that a diagram plots, for a problem with at most one symbolic parameter, which must outlive
/// it.
class PlottedQuantity {
 public:
  /// The default is the energy, or the norm of a `system`. Throws `InputError` for an unknown name.
  /// The problem must not break down at the value.
  PlottedQuantity(const Formulation& symbolic, const std::string& name, const Rational& value,
                  const Budget& budget);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool depends_on_basis() const { return depends_on_basis_; }
  [[nodiscard]] double operator()(std::span<const double> state, double parameter) const {
    return read_(state, parameter);
  }

 private:
  std::string name_;
  bool depends_on_basis_;
  std::function<double(std::span<const double>, double)> read_;
};

/// A problem with one parameter left free over a range, and what its diagrams plot.
class ParameterFamily {
 public:
  /// Throws `InputError` for an unknown parameter, an empty range, or one in which the problem breaks down.
  ParameterFamily(const Problem& problem, const ParameterRange& range, const std::string& plotted,
                  const Budget& budget, Inspection inspect);
  ParameterFamily(const ParameterFamily&) = delete;
  ParameterFamily& operator=(const ParameterFamily&) = delete;
  ~ParameterFamily() = default;

  [[nodiscard]] const ParameterRange& range() const { return range_; }
  [[nodiscard]] bool travelling() const { return symbolic().problem.travelling; }
  [[nodiscard]] const FreeProblem& free() const { return free_; }
  [[nodiscard]] const Problem& problem() const { return free_.problem(); }
  [[nodiscard]] bool is_rational() const { return free_.is_rational(); }
  /// Unless the family is rational, this is the problem at one value that is no special one.
  [[nodiscard]] const Formulation& symbolic() const { return free_.symbolic(); }
  /// Returns the state that has these unknowns in the problem at a value.
  [[nodiscard]] Vector state_of(const Vector& unknowns, const Rational& value) const;
  [[nodiscard]] std::size_t unknowns() const { return symbolic().system.unknowns.size(); }
  /// Whether translations move its states.
  [[nodiscard]] bool has_families() const { return !pairs_.empty(); }
  [[nodiscard]] const std::vector<RotatingPair>& pairs() const { return pairs_; }
  /// A polynomial in the parameter whose roots, none of them in the range, are where the problem breaks down.
  [[nodiscard]] Polynomial degeneracy() const;
  [[nodiscard]] Formulation at(const Rational& value, const Budget& budget) const;
  /// The value is first brought into the range.
  [[nodiscard]] Rediscretised rediscretised(double value) const;
  /// Returns the sign of the denominator in the range, by which the polynomials differ from the rates.
  [[nodiscard]] long time_sign() const;
  /// This is what diagrams plot.
  [[nodiscard]] double measure(const Vector& state, double parameter) const {
    return measure_at(parameter)(state);
  }
  [[nodiscard]] std::function<double(const Vector&)> measure_at(double parameter) const;
  /// It has the range, the unknowns and the warnings.
  [[nodiscard]] Bifurcations empty_diagram() const;
  /// The real roots in the range, smallest first, of a non-zero polynomial in variable 0.
  [[nodiscard]] std::vector<RealNumber> roots_in_range(const Polynomial& polynomial,
                                                       const Budget& budget) const;
  [[nodiscard]] bool is_in_range(const RealNumber& value) const;

 private:
  void refuse_breakdowns(const Budget& budget) const;

  ParameterRange range_;
  FreeProblem free_;
  std::vector<RotatingPair> pairs_;
  PlottedQuantity plotted_;
};

}  // namespace triad
