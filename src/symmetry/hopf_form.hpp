#pragma once

#include "linear/complex_shift.hpp"
#include "symmetry/moving_frame.hpp"

namespace triad {

/// The motion about a steady or travelling state along one complex mode, to third order: its amplitude obeys
/// dz/dt = eigenvalue z + cubic z |z|^2. At a Hopf point that is the normal form (Kuznetsov, Elements of
/// Applied Bifurcation Theory, section 5.4).
struct HopfForm {
  /// Parameters may follow the unknowns in the point. Nothing if no mode is found near the eigenvalue.
  [[nodiscard]] static std::optional<HopfForm> at(const System& rates, const Rotations& rotations,
                                                  const Metric& metric, const Vector& point,
                                                  std::complex<double> eigenvalue, const Budget& budget);

  /// The state with z = amplitude * exp(i phase), in the frame that moves with the centre.
  [[nodiscard]] Vector state(double amplitude, double phase) const;
  /// Whether small orbits are stable along the mode. Nothing if the sign is lost in the error.
  [[nodiscard]] std::optional<bool> is_supercritical() const;

  std::complex<double> eigenvalue;
  std::complex<double> cubic;
  /// An estimate of its error.
  double cubic_error = 0;
  Vector centre;
  /// The drift of the centre along each uniform direction.
  Vector speeds;
  /// The parts of the state with z, with z^2 and with |z|^2. The first has length 1.
  ComplexColumn mode;
  ComplexColumn second;
  Vector mean;
};

}  // namespace triad
