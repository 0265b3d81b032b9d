#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "branches/real_number.hpp"
#include "flows/formulation.hpp"
#include "nonlinear/system.hpp"
#include "states/states.hpp"
#include "triad/sweep.hpp"

namespace triad {

/// Rates with a parameter after the unknowns. The derivative along it is taken for a range of the given
/// width. The flow has the parameter as a symbol, or not at all, and does not break down at `value`.
[[nodiscard]] std::unique_ptr<const System> varying_rates(const Discretisation& flow, const Rational& value,
                                                          double width, const Budget& budget);

/// A problem at one value, and the factors that take its unknowns to ones that vary smoothly with the value.
struct Rediscretised {
  Formulation formulation;
  Vector units;
};
/// This serves wherever the parameter enters, at the price of a discretisation for each value.
[[nodiscard]] std::unique_ptr<const System> varying_rates(std::function<Rediscretised(double)> discretise,
                                                          double width, const Budget& budget);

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

/// A problem with one parameter left free over a range. If the equations are rational in it, it is the
/// variable after the unknowns. Otherwise the problem is discretised at each value, with basis fields of
/// norm 1.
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
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] bool is_rational() const { return !symbolic_.system.parameters.empty(); }
  /// Unless the family is rational, this is the problem at one value that is no special one.
  [[nodiscard]] const Formulation& symbolic() const { return symbolic_; }
  /// Returns the rates up to a positive factor, with the parameter after the unknowns.
  [[nodiscard]] std::unique_ptr<const System> rates(const Budget& budget) const;
  /// Returns the state that has these unknowns in the problem at a value.
  [[nodiscard]] Vector state_of(const Vector& unknowns, const Rational& value) const;
  [[nodiscard]] std::size_t unknowns() const { return symbolic_.system.unknowns.size(); }
  /// Whether translations move its states.
  [[nodiscard]] bool has_families() const { return !pairs_.empty(); }
  [[nodiscard]] const std::vector<RotatingPair>& pairs() const { return pairs_; }
  /// A polynomial in the parameter whose roots, none of them in the range, are where the problem breaks down.
  [[nodiscard]] Polynomial degeneracy() const;
  [[nodiscard]] Formulation at(const Rational& value, const Budget& budget) const;
  [[nodiscard]] Rediscretised rediscretised(const Rational& value) const;
  /// Returns the sign of the denominator in the range, by which the polynomials differ from the rates.
  [[nodiscard]] long time_sign() const;
  /// This is what diagrams plot.
  [[nodiscard]] double measure(const Vector& state, double parameter) const;
  /// It has the range, the unknowns and the warnings.
  [[nodiscard]] Bifurcations empty_diagram() const;
  /// The real roots in the range, smallest first, of a non-zero polynomial in variable 0.
  [[nodiscard]] std::vector<RealNumber> roots_in_range(const Polynomial& polynomial,
                                                       const Budget& budget) const;
  [[nodiscard]] bool is_in_range(const RealNumber& value) const;

 private:
  void refuse_breakdowns(const Budget& budget);

  ParameterRange range_;
  Formulation symbolic_;
  Problem problem_;
  std::vector<RotatingPair> pairs_;
  PlottedQuantity plotted_;
};

}  // namespace triad
