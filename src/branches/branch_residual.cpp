#include "branches/branch_residual.hpp"

namespace triad {

BranchResidual::Basis::Basis(Discretisation flow, std::span<const Gaussian> parameters, const Budget& budget)
    : floating(std::make_shared<const FloatingBasis>(std::move(flow))),
      rates(floating, parameters, budget),
      rotations(floating->flow()),
      norms(floating->flow().norms()) {}

BranchResidual::BranchResidual(const ParameterFamily& family, double least_size, const Budget& budget)
    : family_(family), least_size_(least_size), budget_(budget) {
  if (family.is_rational())
    lasting_.emplace(family.symbolic().flow.value(), std::vector<Gaussian>{family.range().low}, budget);
}

std::optional<Residual> BranchResidual::at(const CurvePoint& point) const {
  if (lasting_) return of(*lasting_, point.state, {Rational(point.parameter)});
  auto [formulation, units] = family_.rediscretised(point.parameter);
  return of(Basis(std::move(formulation.flow.value()), {}, budget_), Vector(point.state).cwiseQuotient(units),
            {});
}

std::optional<Residual> BranchResidual::of(const Basis& basis, const Vector& unknowns,
                                           const std::vector<Gaussian>& parameters) const {
  FloatingState state{basis.floating->flow().spec, basis.floating->fields(unknowns, parameters), parameters};
  state.speed = basis.rotations.drift(basis.rates.at(parameters), unknowns, {basis.norms, least_size_})
                    .value_or(state.speed);
  return state.residual(least_size_, budget_);
}

}  // namespace triad
