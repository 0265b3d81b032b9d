#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "spectral/modes.hpp"
#include "spectral/space.hpp"
#include "triad/problem.hpp"

namespace triad {

/// One component of a force: for each Fourier mode, the coefficients of 1, y, y^2 and so on.
/// They are polynomials in the symbolic parameters.
using ForceComponent = std::map<Mode, std::vector<Polynomial>>;
using Force = std::vector<ForceComponent>;

/// A flow problem, checked and with every formula evaluated.
struct FlowSpec {
  Flow flow = Flow::periodic;
  Weight weight = Weight::chebyshev;
  std::size_t components = 1;
  std::vector<std::size_t> periodic_axes;
  std::array<Rational, 4> wavenumbers;  ///< The frequency first; zero for an axis that is not periodic.
  int harmonics = 0;
  std::array<std::size_t, 3> degrees{};
  std::vector<Mode> waves;  ///< Closed under negation and the symmetries; long waves first.
  std::vector<Reflection> symmetries;

  /// The viscosity, the wall velocity and the force are all multiplied by `denominator`,
  /// which makes them polynomials in the symbolic parameters.
  Polynomial denominator = 1;
  Polynomial viscosity;
  Polynomial wall_velocity;
  Force force;

  bool drops_force = false;
  std::vector<std::string> warnings;

  [[nodiscard]] bool has_walls() const { return flow == Flow::channel; }
  /// The physical wavenumber of a mode along an axis.
  [[nodiscard]] Rational wavenumber(const Mode& wave, std::size_t axis) const {
    return wavenumbers.at(axis) * wave.at(axis);
  }
  [[nodiscard]] Rational squared_wavenumber(const Mode& wave) const;
  /// The number of coefficients in y of the force.
  [[nodiscard]] std::size_t force_length() const;
};

/// Throws `InputError` for a key that does not apply to the flow, or a bad name or `round`.
void check_keys(const Problem& problem);
[[nodiscard]] FlowSpec resolve_flow(const Problem& problem, const std::vector<std::string>& symbolic);

}  // namespace triad
