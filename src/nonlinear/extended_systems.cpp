#include "nonlinear/extended_systems.hpp"

namespace triad {
namespace {

/// Returns the derivative along the vector whose entries are the variables from `first` on.
Polynomial along_vector(const Polynomial& equation, std::size_t entries, std::size_t first) {
  Polynomial sum;
  for (std::size_t j = 0; j < entries; ++j) sum += equation.derivative(j) * Polynomial::variable(first + j);
  return sum;
}

}  // namespace

const PolynomialMap& ExtendedSystems::fold() {
  if (fold_) return *fold_;
  std::vector<Polynomial> equations = curve_;
  for (const Polynomial& equation : curve_)
    equations.push_back(along_vector(equation, curve_.size() + 1, curve_.size() + 1));
  return fold_.emplace(std::move(equations));
}

const PolynomialMap& ExtendedSystems::branch_point(std::size_t corank) {
  if (branch_points_.contains(corank)) return branch_points_.at(corank);
  std::vector<Polynomial> equations = curve_;
  const std::size_t rows = curve_.size();
  for (std::size_t k = 0; k < corank; ++k) {
    for (std::size_t j = 0; j <= rows; ++j) {
      Polynomial& sum = equations.emplace_back();
      for (std::size_t i = 0; i < rows; ++i)
        sum += curve_[i].derivative(j) * Polynomial::variable(rows + 1 + k * rows + i);
    }
  }
  return branch_points_.emplace(corank, std::move(equations)).first->second;
}

const PolynomialMap& ExtendedSystems::hopf() {
  if (hopf_) return *hopf_;
  std::vector<Polynomial> equations = curve_;
  const std::size_t re = curve_.size() + 1;
  const std::size_t im = re + rates_;
  const Polynomial frequency = Polynomial::variable(im + rates_);
  for (std::size_t i = 0; i < rates_; ++i) {
    equations.push_back(along_vector(curve_[i], rates_, re) + frequency * Polynomial::variable(im + i));
    equations.push_back(along_vector(curve_[i], rates_, im) - frequency * Polynomial::variable(re + i));
  }
  return hopf_.emplace(std::move(equations));
}

}  // namespace triad
