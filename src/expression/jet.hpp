#pragma once

#include <compare>
#include <cstddef>

#include "triad/combination.hpp"

namespace triad {

/// A derivative of a field.
struct Jet {
  std::size_t field = 0;
  Mode orders{};  ///< They are along t, x, y and z.

  [[nodiscard]] Jet along(std::size_t axis, int times = 1) const {
    Jet higher = *this;
    higher.orders.at(axis) += times;
    return higher;
  }
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the generated comparison for a pointer.
  friend auto operator<=>(const Jet&, const Jet&) = default;
};

}  // namespace triad
