#pragma once

#include <cmath>
#include <functional>

#include "linear/jacobian.hpp"

namespace triad {

/// Lengths in which all unknowns count alike. Entries after the unknowns are ignored.
struct Metric {
  Vector weights;
  /// A length that is small for the problem. Smaller states are not measured against themselves.
  double floor = 1;

  [[nodiscard]] double dot(const Vector& a, const Vector& b) const {
    return a.head(weights.size()).cwiseProduct(weights).dot(b.head(weights.size()).cwiseProduct(weights));
  }
  [[nodiscard]] double length(const Vector& vector) const { return std::sqrt(dot(vector, vector)); }
  /// A change of this state is measured against this size.
  [[nodiscard]] double size(const Vector& state) const { return std::hypot(length(state), floor); }
  /// The distance is relative to the first state.
  [[nodiscard]] double distance(const Vector& a, const Vector& b) const { return length(a - b) / size(a); }
  /// Returns the derivatives of the rates along the unknowns alone, written for the weighted ones.
  [[nodiscard]] Jacobian balanced(Jacobian jacobian) const {
    jacobian.resize(weights.size(), weights.size());
    jacobian.scale(weights, weights.cwiseInverse());
    return jacobian;
  }
};

/// Lengths along a curve, relative to the sizes of the state and of the parameter, which comes last.
struct CurveMetric {
  Metric state;
  /// At each value, this change of the parameter is as long as the state is large.
  std::function<double(double)> parameter_size;
  /// If set, it gives the sizes of the variables between the two. Otherwise they have that of the state.
  std::function<Vector(const Vector&)> further_sizes;

  /// Returns the change of each variable that has length 1 at a point.
  [[nodiscard]] Vector sizes(const Vector& point) const {
    Vector result(point.size(), state.size(point));
    result.head(state.weights.size()).array() /= state.weights.array();
    if (further_sizes)
      result.segment(state.weights.size(), point.size() - state.weights.size() - 1) = further_sizes(point);
    result.back() = parameter_size(point.back());
    return result;
  }
  [[nodiscard]] double length(const Vector& direction, const Vector& point) const {
    return direction.cwiseQuotient(sizes(point)).norm();
  }
  [[nodiscard]] double distance(const Vector& a, const Vector& b) const { return length(a - b, a); }
};

}  // namespace triad
