#pragma once

#include <cstddef>
#include <vector>

#include "algebra/enclosure.hpp"
#include "flows/formulation.hpp"
#include "triad/matrix.hpp"

namespace triad {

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
