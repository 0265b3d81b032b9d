#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "triad/limits.hpp"
#include "triad/matrix.hpp"
#include "triad/problem.hpp"
#include "triad/solution.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// The Galerkin equations in doubles, for integrators and solvers of your own. Threads may share it.
/// A state has one number for each name, as `Solution::values` has. Any other length is an `InputError`.
class Model {
 public:
  /// Throws `InputError` unless the problem is a real flow, or a system with an equation for each variable.
  explicit Model(const Problem& problem, const Limits& limits = {});

  [[nodiscard]] const std::vector<std::string>& names() const;
  /// Whether the rates are those of change in time. Otherwise only their zeros have a meaning.
  [[nodiscard]] bool has_dynamics() const;
  [[nodiscard]] Domain domain() const;

  [[nodiscard]] std::vector<double> rates(std::span<const double> state) const;
  /// Throws `InputError` if there are too many unknowns for a dense matrix.
  [[nodiscard]] Matrix<double> jacobian(std::span<const double> state) const;
  /// The Jacobian times a direction, at any size.
  [[nodiscard]] std::vector<double> jacobian_times(std::span<const double> state,
                                                   std::span<const double> direction) const;

  /// The state of a real solution, which may come from any truncation of the same flow.
  [[nodiscard]] std::vector<double> state_of(const Solution& solution) const;
  /// Any state as an instant of a trajectory, with its coefficients and quantities.
  [[nodiscard]] Solution instant(std::span<const double> state, double time = 0) const;

 private:
  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace triad

#pragma GCC visibility pop
