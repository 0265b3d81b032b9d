#pragma once

#include "branches/family.hpp"
#include "flows/floating/state.hpp"
#include "flows/transformed/transformed_flow.hpp"
#include "symmetry/moving_frame.hpp"

namespace triad {

/// What the untruncated equations leave over along the branches of a flow. Threads may share it.
class BranchResidual {
 public:
  /// The family must outlive it. `least_size` is as for `FloatingState::residual`.
  BranchResidual(const ParameterFamily& family, double least_size, const Budget& budget);

  [[nodiscard]] std::optional<Residual> at(const CurvePoint& point) const;

 private:
  struct Basis {
    Basis(Discretisation flow, std::span<const Gaussian> parameters, const Budget& budget);

    std::shared_ptr<const FloatingBasis> floating;
    TransformedFlow rates;
    Rotations rotations;
    Vector norms;
  };
  [[nodiscard]] std::optional<Residual> of(const Basis& basis, const Vector& unknowns,
                                           const std::vector<Gaussian>& parameters) const;

  const ParameterFamily& family_;
  double least_size_;
  const Budget& budget_;
  /// It is absent if the basis changes with the parameter.
  std::optional<Basis> lasting_;
};

}  // namespace triad
