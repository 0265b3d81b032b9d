#pragma once

#include "nonlinear/system.hpp"

namespace triad::test {

/// The same matrix, known only by its products.
inline Jacobian by_products(const Dense& matrix) {
  return {matrix.rows(), matrix.columns(), [=](const Vector& vector) -> Vector { return matrix * vector; },
          [=](const Vector& vector) -> Vector { return matrix.transpose() * vector; }};
}

class MatrixFree final : public System {
 public:
  explicit MatrixFree(const System& system) : system_(system) {}
  [[nodiscard]] Vector values(const Vector& point) const override { return system_.values(point); }
  [[nodiscard]] Linearisation linearise(const Vector& point) const override {
    return {system_.values(point), by_products(system_.linearise(point).jacobian.entries())};
  }

 private:
  const System& system_;
};

}  // namespace triad::test
