#include "symmetry/drift.hpp"

#include <map>

#include "flows/galerkin.hpp"

namespace triad {

std::vector<Polynomial> in_drifting_frame(const Discretisation& flow, std::vector<Polynomial> rates,
                                          std::span<const Translation> directions,
                                          std::span<const RotatingPair> pivots, const Polynomial& factor) {
  // For u(x - ct), the rate of change is -c.grad u.
  for (std::size_t d = 0; d < directions.size(); ++d) {
    const std::vector<Polynomial> motion = translation_rates(flow, directions[d]);
    const Polynomial speed = Polynomial::variable(motion.size() + d) * factor;
    for (std::size_t j = 0; j < motion.size(); ++j) rates[j] += motion[j] * speed;
  }
  for (const RotatingPair& pivot : pivots) rates.push_back(Polynomial::variable(pivot.sine));
  return rates;
}

DriftJacobian::DriftJacobian(const Formulation& formulation, bool travelling)
    : count_(formulation.system.unknowns.size()) {
  std::vector<Polynomial> rates = formulation.system.polynomials;
  const std::vector<Translation> axes{{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
  if (travelling && formulation.flow) rates = in_drifting_frame(*formulation.flow, std::move(rates), axes);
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
