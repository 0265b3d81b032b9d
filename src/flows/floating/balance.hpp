#pragma once

#include "flows/floating/chebyshev.hpp"
#include "flows/floating/fields.hpp"
#include "support/budget.hpp"

namespace triad {

/// Formulas of some fields, with nothing truncated: on every wave that they reach, and at enough
/// Gauss-Legendre nodes to fix their polynomials in y.
class Balance {
 public:
  /// With `most`, only the waves up to those numbers are computed. Throws `GridTooLarge`.
  Balance(const WaveBox& box, std::span<const NumericFormula> formulas, const FloatingFields& fields,
          const FlowSpec& forced, const Budget& budget, const std::optional<Mode>& most = std::nullopt);

  /// Adds the force of the spec, which has a component for each formula.
  void add_force(const FlowSpec& spec, std::span<const Gaussian> parameters);

  [[nodiscard]] const std::vector<Mode>& waves() const { return waves_; }
  /// Only for a wave that it has.
  [[nodiscard]] std::size_t position(const Mode& wave) const;
  /// By wave and formula: the means over y of its products with the Legendre polynomials.
  [[nodiscard]] WaveArray moments() const;

 private:
  HalfSpace half_;
  series::Nodes rule_;
  /// Those of the grid in increasing order, and then any that only the force has.
  std::vector<Mode> waves_;
  std::size_t on_grid_ = 0;
  WaveArray values_;
};

}  // namespace triad
