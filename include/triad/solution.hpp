#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "triad/combination.hpp"
#include "triad/problem.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// A computed number, with what is known of its accuracy.
struct Value {
  std::complex<double> number;
  /// A proved bound on the distance from `number` to the true value; infinite for a floating-point result.
  double error = 0;
  /// Present when the value is known to be rational or Gaussian rational.
  std::optional<Gaussian> exact;
  /// The real and imaginary parts to the digits asked for, each right to one unit in the last place.
  /// A part that could not be told from zero is "0". Empty for a floating-point result.
  std::string re_digits;
  std::string im_digits;

  [[nodiscard]] double real() const { return number.real(); }
};

struct Coefficient {
  Mode k{};
  int component = 0;  ///< From 1; 0 for the pressure.
  Value value;
};

/// Linear stability within the truncated space; for a travelling state, in the frame that moves with it.
struct Stability {
  /// Eigenvalues with a positive real part.
  std::size_t unstable = 0;
  /// Eigenvalues that could not be told from the imaginary axis, such as those along a family.
  std::size_t neutral = 0;
  /// Whether the counts are proved. If so, the true number of unstable directions is from `unstable` to
  /// `unstable + neutral`.
  bool certified = false;
  /// Floating-point values, by decreasing real part.
  std::vector<std::complex<double>> eigenvalues;
  /// Whether those are only the ones furthest to the right, because all would have been too dear.
  bool leading_only = false;
};

/// The mean of du/dy on the walls and the volume flux along x per unit span, averaged over time.
struct WallQuantities {
  Value shear;  ///< Of both walls together.
  Value lower_shear;
  Value upper_shear;
  Value flow_rate;
};

struct Solution {
  bool real = false;
  std::size_t multiplicity = 1;
  /// The unknowns are in the order of `equations(problem).unknowns`.
  std::vector<Value> values;
  /// The total velocity, or the fields of typed equations, and the pressure, without the coefficients that
  /// vanish. Empty for a `system`.
  std::vector<Coefficient> coefficients;
  std::vector<Coefficient> pressure;
  std::optional<Value> energy;
  std::optional<Value> dissipation;
  std::optional<WallQuantities> walls;
  /// For real steady states of flows and of square systems.
  std::optional<Stability> stability;
  /// The number of independent translations that move the state.
  std::size_t family_dimension = 0;
  /// The c of u(x - ct), if the problem has `travelling` set.
  std::optional<std::array<Value, 3>> speed;
  /// From 1. Real solutions that a discrete symmetry maps to each other share it.
  std::size_t group = 0;
  /// On the distance of any value or coefficient from its most precise form here: the doubles up to 15
  /// digits, and the decimal strings beyond. It is 0 only if there is no error.
  double error_bound = 0;
  /// The part of `pressure` that balances the force, and so stays in place while a travelling state drifts.
  /// For typed equations, that part of the multipliers, by their component.
  std::vector<Coefficient> resting_pressure;
  /// After a search: how often it reached this state or a copy of it.
  std::size_t hits = 0;
  /// Whether the pressure, or the free multipliers of typed equations, were left out, as after the search of
  /// a large truncation.
  bool lacks_pressure = false;
  /// For a real solution of typed equations: the means of the problem's `quantities`.
  std::map<std::string, Value> quantities;
  /// For a real state of a flow: what the untruncated equations leave over, relative to the state. It is a
  /// floating-point number, and proves nothing.
  std::optional<double> residual;
  /// Set for an instant of a trajectory or of an orbit, which need be no steady state.
  std::optional<double> time;
};

/// What is needed to turn coefficients into a field.
struct Domain {
  Flow flow = Flow::system;
  std::size_t components = 0;
  /// The frequency, then the wavenumbers along x, y and z; zero for a direction that is not periodic.
  std::array<double, 4> wavenumbers{};
  /// Between walls: the parallel flow that they and the mean force drive. The coefficients of 1, y, y^2 and
  /// so on, along x and then along z.
  std::optional<std::array<std::vector<double>, 2>> laminar_flow;
  /// For typed equations: the names of the fields, and of those that are multipliers.
  std::vector<std::string> fields;
  std::vector<std::string> multipliers;
  /// Between walls: the viscosity, and whether the force is the same at all places and times.
  std::optional<double> viscosity;
  bool has_uniform_force = true;
  /// Between walls: the flow rate, if the problem holds it fixed.
  std::optional<double> held_flow_rate;
  /// For typed equations: the two values of y at their walls. A coefficient's polynomial in y is then in the
  /// coordinate that runs from -1 to 1 between them. With one component, the only direction is y.
  std::optional<std::array<double, 2>> walls;
};

}  // namespace triad

#pragma GCC visibility pop
