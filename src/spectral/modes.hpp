#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>

#include <vector>
#include "triad/combination.hpp"

namespace triad {

/// Positions within a `Mode`. Velocity component c points along direction c + 1.
constexpr std::size_t time_axis = 0;
constexpr std::size_t y_axis = 2;

[[nodiscard]] inline Mode add_modes(const Mode& a, const Mode& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]};
}

[[nodiscard]] inline Mode negate_mode(const Mode& k) {
  return {-k[0], -k[1], -k[2], -k[3]};
}

[[nodiscard]] inline int spatial_square(const Mode& k) {
  return k[1] * k[1] + k[2] * k[2] + k[3] * k[3];
}

[[nodiscard]] inline Mode with_degree(Mode k, std::size_t degree) {
  k[y_axis] = static_cast<int>(degree);
  return k;
}

enum class AxisBasis { fourier, polynomial };

/// The kind of basis along each axis. Only y can be polynomial, and then it spans [-1, 1]. The index of a
/// coefficient holds a mode number along a Fourier axis, and a degree along a polynomial one.
struct TensorBasis {
  AxisBasis y = AxisBasis::fourier;

  [[nodiscard]] bool is_polynomial(std::size_t axis) const {
    return axis == y_axis && y == AxisBasis::polynomial;
  }
  /// The directions in space of a flow that has so many. Between walls, a single one is y.
  [[nodiscard]] std::vector<std::size_t> axes(std::size_t dimensions) const {
    if (dimensions == 1 && is_polynomial(y_axis)) return {y_axis};
    std::vector<std::size_t> all{1, 2, 3};
    all.resize(dimensions);
    return all;
  }
  [[nodiscard]] Mode wave_of(const Mode& index) const {
    return is_polynomial(y_axis) ? with_degree(index, 0) : index;
  }
  [[nodiscard]] int degree_of(const Mode& index) const { return is_polynomial(y_axis) ? index[y_axis] : 0; }
};

/// Writes a mode as in "(0, 1, -2, 0)".
[[nodiscard]] std::string write_mode(const Mode& k);
[[nodiscard]] std::map<Mode, std::size_t> number_modes(std::span<const Mode> modes);

}  // namespace triad
