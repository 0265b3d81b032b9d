#pragma once

#include <cmath>
#include <span>

#include "linear/lapack.hpp"

namespace triad::newton {

using lapack::Dense;
using lapack::Vector;

/// Lengths in which all unknowns count alike.
struct Metric {
  Vector weights;
  /// A length that is small for the problem. Smaller states are not measured against themselves.
  double floor = 1;

  /// Of the first entries, as many as there are weights.
  [[nodiscard]] double dot(std::span<const double> a, std::span<const double> b) const {
    double sum = 0;
    for (std::size_t j = 0; j < weights.size(); ++j) sum += (weights[j] * a[j]) * (weights[j] * b[j]);
    return sum;
  }
  [[nodiscard]] double length(std::span<const double> vector) const { return std::sqrt(dot(vector, vector)); }
  /// What a change of this state is measured against.
  [[nodiscard]] double size(std::span<const double> state) const { return std::hypot(length(state), floor); }
  /// A matrix on the unknowns, written for the weighted ones.
  [[nodiscard]] Dense balanced(Dense matrix) const {
    for (std::size_t i = 0; i < weights.size(); ++i) {
      for (std::size_t j = 0; j < weights.size(); ++j) matrix(i, j) *= weights[i] / weights[j];
    }
    return matrix;
  }
  /// Relative to the first state.
  [[nodiscard]] double distance(const Vector& a, const Vector& b) const {
    return length(lapack::moved(a, -1, b)) / size(a);
  }
};

}  // namespace triad::newton
