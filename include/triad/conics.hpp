#pragma once

#include <array>
#include <string>
#include <vector>

#include "triad/polynomial.hpp"
#include "triad/solution.hpp"

#pragma GCC visibility push(default)

namespace triad {

struct Conic {
  /// They multiply X^2, XY, Y^2, X, Y and 1.
  std::array<Value, 6> coefficients;
  /// Such as "parabola", "line" or "whole plane". Where irrational values leave two types open, it names
  /// both.
  std::string type;
};

/// Each equation in the plane of two unknowns X and Y, with the others held at a solution.
struct PlaneSection {
  std::array<std::string, 2> unknowns;
  std::array<Value, 2> solution;
  std::vector<std::string> equations;  ///< A label for each conic.
  std::vector<Conic> conics;
};

[[nodiscard]] PlaneSection plane_section(const PolynomialSystem& system, const Solution& solution,
                                         const std::string& first, const std::string& second);
/// The conics crossing at the solution. Throws `InputError` if they are not real.
[[nodiscard]] std::string to_svg(const PlaneSection& section);

}  // namespace triad

#pragma GCC visibility pop
