#pragma once

#include "flows/floating/fields.hpp"
#include "support/budget.hpp"

namespace triad {

/// What the untruncated equations leave over of a state. docs/resolved-states.md defines the norm.
struct Residual {
  /// It is relative to the state, as is all that follows.
  double total = 0;
  /// Along each Fourier axis, by the modulus of the mode number: the squares of the residual, and of the
  /// state. Between walls the state's are by degree.
  std::array<std::vector<double>, 4> shells;
  std::array<std::vector<double>, 4> state_shells;
  /// The part within the spec's highest mode numbers. Between walls, it tells of too low a degree.
  double on_own_waves = 0;
};

/// A real state of a flow in doubles, apart from any truncation. The spec must outlive it.
struct FloatingState {
  const FlowSpec& spec;
  FloatingFields fields;
  /// The values of the symbolic parameters.
  std::vector<Gaussian> parameters{};
  /// Its drift along t, x, y and z, at the spec's wavenumbers.
  std::array<double, 4> speed{};
  /// For an instant of a trajectory: how fast the fields change. It has their waves and their length.
  std::optional<FloatingFields> change{};

  [[nodiscard]] bool drifts() const { return speed != std::array<double, 4>{}; }
  /// Evaluates one of `quantity_names`.
  [[nodiscard]] double quantity(const std::string& name, const Budget& budget) const;

  /// The free multipliers of typed equations, with which all the equations hold on the spec's waves. With
  /// `forced_only`, just the part that balances the force.
  [[nodiscard]] FloatingFields multipliers(const Budget& budget, bool forced_only = false) const;
  /// The same for the pressure of a fluid, on every wave that it reaches.
  [[nodiscard]] FloatingFields pressure(const Budget& budget, bool forced_only = false) const;

  /// A state below the least size is measured against that. Nothing if the products need too large a grid.
  [[nodiscard]] std::optional<Residual> residual(double least_size, const Budget& budget) const;
};

}  // namespace triad
