#pragma once

#include <functional>

#include "nonlinear/metric.hpp"
#include "nonlinear/system.hpp"
#include "support/budget.hpp"

namespace triad::newton {

/// Where Newton's method ended.
struct Landing {
  enum class Kind : std::uint8_t {
    nowhere,
    /// The equations hold to rounding, but the steps did not shrink as they do at a simple root.
    singular,
    simple
  };
  Kind kind = Kind::nowhere;
  Vector point;
  /// The last step, relative to the point.
  double correction = 0;
  std::size_t jacobians = 0;

  [[nodiscard]] bool found() const { return kind != Kind::nowhere; }
};

/// Newton steps, each cut to a radius that follows how well the linear model held on the last. The residual
/// need not fall: a method that insists on that ends in its local minima, of which these systems have many.
/// `restrain` may put each point back into a subspace.
[[nodiscard]] Landing roam(const System& equations, Vector start, const Metric& metric, const Budget& budget,
                           const std::function<void(Vector&)>& restrain = nullptr);

/// Newton steps, each halved until it leads closer. For the root that belongs to a guess.
[[nodiscard]] Landing descend(const System& equations, Vector start, const Metric& metric,
                              const Budget& budget);

}  // namespace triad::newton
