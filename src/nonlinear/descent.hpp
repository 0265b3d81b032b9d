#pragma once

#include <deque>
#include <functional>

#include "linear/singles.hpp"

namespace triad {

/// Lowers a smooth function by limited-memory BFGS. It reads only gradients, since in single
/// precision the values stop telling points apart long before the slopes do.
class Descent {
 public:
  /// Its last call is always at `point()`.
  using Gradient = std::function<Singles(const Singles&)>;

  /// A fixed guess at the inverse of the Hessian: symmetric and positive definite.
  using Metric = std::function<Singles(Singles)>;

  Descent(Gradient gradient, Metric metric, Singles start, std::size_t memory);

  void step();
  [[nodiscard]] const Singles& point() const { return point_; }
  [[nodiscard]] const Singles& gradient() const { return gradient_; }
  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

 private:
  struct Secant {
    Singles move;
    Singles change;
    float product = 0;
  };

  [[nodiscard]] Singles direction() const;

  Gradient gradient_at_;
  Metric metric_;
  Singles point_;
  Singles gradient_;
  std::size_t memory_;
  std::deque<Secant> secants_;
  std::size_t evaluations_ = 1;
};

}  // namespace triad
