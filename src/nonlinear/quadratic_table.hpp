#pragma once

#include <cstdint>

#include "nonlinear/metric.hpp"
#include "nonlinear/system.hpp"
#include "support/budget.hpp"

namespace triad {

/// Quadratic functions as a list of their terms in doubles. The Jacobian is linear in the point, so the terms
/// can be read off from its values at unit vectors. Those that seem to be mere rounding are left out.
class QuadraticTable final : public System {
 public:
  /// Beyond this the table outgrows the caches, and takes long to make.
  static constexpr std::size_t most_unknowns = 400;

  QuadraticTable(const System& quadratic, const Metric& metric, const Budget& budget);

  [[nodiscard]] Vector values(const Vector& point) const override;
  [[nodiscard]] Linearisation linearise(const Vector& point) const override;

 private:
  struct Product {
    double coefficient;
    std::uint32_t first;
    std::uint32_t second;
  };

  Vector constants_;
  Dense linear_;
  std::vector<Jacobian::Entry> linear_entries_;
  std::vector<std::vector<Product>> rows_;
};

}  // namespace triad
