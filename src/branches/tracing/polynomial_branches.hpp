#pragma once

#include <functional>
#include <optional>

#include "branches/tracing/seeds.hpp"
#include "nonlinear/polishing.hpp"

namespace triad {

/// The eigenvalues at a point, without those of translations.
struct Spectrum {
  std::vector<std::complex<double>> values;
  /// Their rounding error.
  double noise = 0;

  [[nodiscard]] std::size_t unstable() const;
  /// The eigenvalues, of either spectrum, that seem to be on the other side of the axis in the other one.
  [[nodiscard]] std::vector<std::complex<double>> crossing_to(const Spectrum& other) const;
  /// Whether an eigenvalue of about this frequency, or any for 0, has moved across by more than the noise.
  [[nodiscard]] bool clearly_differs(const Spectrum& other, double frequency) const;
};

/// The real states of one slice as curves, in doubles. A point has the centred unknowns, the parameter, and
/// one drift speed per fixed phase. Lengths are relative: to the size of the state, and of the parameter.
class CurveSystem {
 public:
  using Vector = dense::Vector;

  CurveSystem(const ParameterFamily& family, Slice slice, Scales scales);

  [[nodiscard]] const Slice& slice() const { return slice_; }
  [[nodiscard]] double parameter(const Vector& point) const { return point[count_]; }
  [[nodiscard]] Vector state(const Vector& point) const;
  [[nodiscard]] Vector point_of(Vector state, double parameter) const;
  [[nodiscard]] const PreciseSystem& equations() const { return equations_; }
  /// The size of the state over the usual one.
  [[nodiscard]] double relative_size(const Vector& point) const;
  /// Per variable, the change that has length 1 here.
  [[nodiscard]] Vector sizes(const Vector& point) const;
  [[nodiscard]] double parameter_size(double value) const;
  [[nodiscard]] double distance(const Vector& a, const Vector& b) const;
  /// Between the states alone, and up to the translations that keep the slice.
  [[nodiscard]] double state_distance(const Vector& a, const Vector& b) const;

  /// Whether the state moves smoothly with the parameter here.
  [[nodiscard]] bool is_regular(const Vector& point) const;
  /// The unit tangent on the side of `heading`.
  [[nodiscard]] Vector tangent(const Vector& point, const Vector& heading) const;
  [[nodiscard]] double cosine(const Vector& at, const Vector& a, const Vector& b) const;
  /// The point of the curve in the plane through `guess` that is normal to `heading`.
  [[nodiscard]] std::optional<Vector> correct(Vector guess, const Vector& heading) const;
  /// The point of the curve at exactly this value, if it is regular.
  [[nodiscard]] std::optional<Vector> correct_at(Vector guess, double value) const;
  /// Of the short arc from a to b.
  [[nodiscard]] Vector middle(const Vector& a, const Vector& b) const;
  /// Bisects the short arc from a to b for where `passed` turns true, to `resolution`. Returns both sides.
  [[nodiscard]] std::pair<Vector, Vector> bisect(Vector a, Vector b, double resolution,
                                                 const std::function<bool(const Vector&)>& passed) const;

  /// In the frame that drifts with the state.
  [[nodiscard]] Spectrum spectrum(const Vector& point) const;
  /// Combinations of the equations, each over its magnitude, that nearly lose all their derivatives.
  [[nodiscard]] std::vector<Vector> nearly_null(const Vector& point, const Vector& heading) const;

  /// The direction, at a fixed parameter and of length 1, in which the equations change least.
  [[nodiscard]] Vector weakest_direction(const Vector& point) const;

 private:
  /// Of the bordered matrix, with lengths for the variables and magnitudes for the equations.
  [[nodiscard]] std::vector<dense::SingularTriple> scaled_triples(const Vector& point,
                                                                  const Vector& heading) const;
  [[nodiscard]] Matrix<double> bordered(const Linearisation& here, const Vector& point,
                                        const Vector& heading) const;

  Slice slice_;
  std::size_t count_;
  Scales scales_;
  double width_;
  std::vector<RationalVector> turns_;
  PreciseSystem equations_;
  double time_sign_;
};

}  // namespace triad
