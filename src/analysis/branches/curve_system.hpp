#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "analysis/branches/family.hpp"

namespace triad {

/// The real states of one slice as curves, in doubles. A point has the unknowns, the parameter, and one drift
/// speed per fixed phase. Lengths are relative: to the size of the state, and to the range.
class CurveSystem {
 public:
  using Vector = dense::Vector;

  /// `norms` give the unknowns like sizes, and `floor` is the size below which states are not measured
  /// against themselves.
  CurveSystem(const ParameterFamily& family, Slice slice, Vector norms, double floor);

  [[nodiscard]] const Slice& slice() const { return slice_; }
  [[nodiscard]] double parameter(const Vector& point) const { return point[count_]; }
  [[nodiscard]] std::span<const double> state(const Vector& point) const {
    return std::span(point).first(count_);
  }
  [[nodiscard]] Vector point_of(Vector state, double parameter) const;
  /// The size of the state over the floor.
  [[nodiscard]] double relative_size(const Vector& point) const;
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
  /// Bisects the short arc from a to b for where `passed` turns true, to `resolution`. Returns both sides.
  [[nodiscard]] std::pair<Vector, Vector> bisect(Vector a, Vector b, double resolution,
                                                 const std::function<bool(const Vector&)>& passed) const;

  /// The number of eigenvalues with a positive real part, which changes at every simple event.
  [[nodiscard]] std::size_t index(const Vector& point) const;
  /// For a point at which the index changes and the curve does not turn.
  [[nodiscard]] EventKind crossing_kind(const Vector& point) const;

 private:
  [[nodiscard]] Vector weights(const Vector& point) const;
  [[nodiscard]] Matrix<double> bordered(const Linearisation& here, const Vector& point,
                                        const Vector& heading) const;
  /// In the frame that drifts with the state, and in unknowns of equal norm.
  [[nodiscard]] Matrix<double> rate_jacobian(const Vector& point) const;
  [[nodiscard]] std::vector<std::complex<double>> moving_eigenvalues(const Vector& point) const;

  const ParameterFamily& family_;
  Slice slice_;
  std::size_t count_;
  double floor_;
  Vector norms_;
  std::vector<RationalVector> turns_;
  FloatSystem system_;
  double time_sign_;
};

}  // namespace triad
