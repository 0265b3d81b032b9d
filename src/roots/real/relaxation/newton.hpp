#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "roots/real/relaxation/quadrics.hpp"

namespace triad::sos {

/// Newton's method for any number of real quadratic equations. Its points are candidates, to be certified.
class QuadraticNewton {
 public:
  /// Plain steps, cut to half the size of the point, roam far. Damped ones also reach singular roots.
  enum class Steps { plain, damped };

  QuadraticNewton(const std::vector<Dense>& equations, std::size_t unknowns);
  /// `size` is that of the roots sought; a point that grows far beyond it is given up.
  [[nodiscard]] std::optional<Vector> converge(Vector point, double size, Steps steps) const;

 private:
  struct Entry {
    std::uint32_t row;
    std::uint32_t a;
    std::uint32_t b;
    double value;
  };

  [[nodiscard]] std::optional<Vector> step_from(const Vector& point, double size, Steps steps,
                                                double& residual) const;

  std::size_t rows_;
  std::size_t unknowns_;
  std::vector<Entry> entries_;
};

}  // namespace triad::sos
