#include "symmetry/drift.hpp"

#include <map>

#include "flows/galerkin.hpp"
#include "symmetry/translations.hpp"

namespace triad {

DriftJacobian::DriftJacobian(const Formulation& formulation, bool travelling)
    : count_(formulation.system.unknowns.size()) {
  std::vector<Polynomial> rates = formulation.system.polynomials;
  for (std::size_t axis = 1; axis <= 3 && travelling && formulation.flow; ++axis) {
    Translation direction;
    direction.at(axis) = 1;
    const std::vector<Polynomial> drift = translation_rates(*formulation.flow, direction);
    for (std::size_t i = 0; i < count_; ++i) rates[i] += drift[i] * Polynomial::variable(count_ + axis - 1);
  }
  for (std::size_t row = 0; row < count_; ++row) {
    std::map<std::size_t, std::vector<Term>> by_column;
    for (const auto& [monomial, coefficient] : rates[row].terms()) {
      for (const auto [column, exponent] : monomial.powers()) {
        if (column < count_)
          by_column[column].push_back(
              {monomial / Monomial::of(column), coefficient * static_cast<long>(exponent)});
      }
    }
    for (auto& [column, terms] : by_column) entries_.push_back({row, column, Polynomial(std::move(terms))});
  }
}

Matrix<Enclosure> DriftJacobian::at(const Point& point) const {
  Matrix<Enclosure> matrix(count_, count_);
  for (const Entry& entry : entries_) matrix(entry.row, entry.column) = evaluate(entry.value, point);
  return matrix;
}

}  // namespace triad
