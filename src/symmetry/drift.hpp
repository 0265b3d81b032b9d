#pragma once

#include <cstddef>
#include <vector>

#include "algebra/enclosure.hpp"
#include "flows/formulation.hpp"
#include "symmetry/translations.hpp"
#include "triad/matrix.hpp"

namespace triad {

/// Returns the rates in a frame that drifts along some directions, whose speeds are the variables after the
/// unknowns. The rates may have a `factor`. One equation is added for each pivot, whose sine part must
/// vanish.
[[nodiscard]] std::vector<Polynomial> in_drifting_frame(const Discretisation& flow,
                                                        std::vector<Polynomial> rates,
                                                        std::span<const Translation> directions,
                                                        std::span<const RotatingPair> pivots = {},
                                                        const Polynomial& factor = 1);

/// The Jacobian of a square system's rates, in the frame that drifts with a state.
class DriftJacobian {
 public:
  DriftJacobian(const Formulation& formulation, bool travelling);
  /// At the unknowns, followed by three speeds.
  [[nodiscard]] Matrix<Enclosure> at(const Point& point) const;

 private:
  struct Entry {
    std::size_t row;
    std::size_t column;
    Polynomial value;
  };

  std::size_t count_;
  std::vector<Entry> entries_;
};

}  // namespace triad
