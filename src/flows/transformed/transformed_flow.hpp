#pragma once

#include <memory>

#include "flows/floating/basis.hpp"
#include "nonlinear/system.hpp"

namespace triad {

struct NodalBasis;
struct NodalEquations;

/// The rates of change of a real flow, by FFTs along the periodic axes and Gauss sums across the walls, with
/// enough points to be exact. Its Jacobians are products with a structure, and may outlive it.
class TransformedFlow final : public System {
 public:
  /// These are the values of the symbolic parameters. Large transforms use the budget's threads.
  TransformedFlow(std::shared_ptr<const FloatingBasis> basis, std::span<const Gaussian> parameters,
                  const Budget& budget);

  /// The same flow at other values, which is cheaper than a new one.
  [[nodiscard]] TransformedFlow at(std::span<const Gaussian> parameters) const;

  /// Further variables may follow the unknowns, and are ignored.
  [[nodiscard]] Vector values(const Vector& point) const override;
  [[nodiscard]] Linearisation linearise(const Vector& point) const override;

  /// The matrix of the terms that damp short waves: those that are linear, and of their equation's highest
  /// order.
  [[nodiscard]] std::vector<Jacobian::Entry> damping() const;

 private:
  explicit TransformedFlow(std::shared_ptr<const NodalEquations> equations)
      : equations_(std::move(equations)) {}

  std::shared_ptr<const NodalEquations> equations_;
};

}  // namespace triad
