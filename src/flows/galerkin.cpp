#include "flows/galerkin.hpp"

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

Polynomial part_for(const Unknown& unknown, const Polynomial& of_element, const Space& space) {
  const Polynomial scaled = of_element * (Gaussian(1) / unknown.factor);
  return space.real ? real_part(scaled) : scaled;
}

/// Row i of the mass matrix, as a linear form in the unknowns.
Polynomial mass_row(const Discretisation& flow, const Unknown& unknown) {
  const Element& element = flow.space.elements[unknown.element];
  AmplitudeSum sum(flow.space);
  for (const std::size_t other : flow.space.active.at(element.wave)) {
    sum.add(overlap(element.test, flow.space.elements[other].trial, flow.profiles), other);
  }
  return part_for(unknown, sum.take(), flow.space);
}

}  // namespace

void AmplitudeSum::add(const Gaussian& coefficient, std::size_t element) {
  if (coefficient.is_zero()) return;
  for (const Share& share : space_.shares[element])
    terms_.push_back({Monomial::of(share.unknown), coefficient * share.factor});
}

void AmplitudeSum::add(const Gaussian& coefficient, std::size_t first, std::size_t second) {
  if (coefficient.is_zero()) return;
  for (const Share& left : space_.shares[first]) {
    const Gaussian partial = coefficient * left.factor;
    for (const Share& right : space_.shares[second]) {
      Monomial product(
          {{static_cast<std::uint32_t>(left.unknown), 1}, {static_cast<std::uint32_t>(right.unknown), 1}});
      terms_.push_back({std::move(product), partial * right.factor});
    }
  }
}

std::vector<Polynomial> galerkin_rates(const Discretisation& flow, const ElementEquation& equation,
                                       const Budget& budget) {
  const std::vector<Unknown>& unknowns = flow.space.unknowns;
  std::vector<Polynomial> rates;
  std::vector<Polynomial> mass;
  Partition coupled(unknowns.size());
  Polynomial of_element;
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    budget.check();
    if (i == 0 || unknowns[i].element != unknowns[i - 1].element) of_element = equation(unknowns[i].element);
    rates.push_back(part_for(unknowns[i], of_element, flow.space));
    mass.push_back(mass_row(flow, unknowns[i]));
    for (const Term& term : mass.back().terms()) coupled.unite(i, term.monomial.powers()[0].variable);
  }
  for (const std::vector<std::size_t>& block : coupled.sets()) {
    Matrix<Rational> entries(block.size(), block.size());
    for (std::size_t i = 0; i < block.size(); ++i) {
      for (std::size_t j = 0; j < block.size(); ++j)
        entries(i, j) = mass[block[i]].coefficient(Monomial::of(block[j])).re();
    }
    const Matrix<Rational> inverted = inverse(entries);
    std::vector<Polynomial> combined(block.size());
    for (std::size_t i = 0; i < block.size(); ++i) {
      budget.check();
      for (std::size_t j = 0; j < block.size(); ++j)
        combined[i] += rates[block[j]] * Gaussian(inverted(i, j));
    }
    for (std::size_t i = 0; i < block.size(); ++i) rates[block[i]] = std::move(combined[i]);
  }
  return rates;
}

Polynomial after_unknowns(const Polynomial& coefficient, const Space& space) {
  std::vector<std::size_t> numbers;
  for (const Term& term : coefficient.terms()) {
    for (const Power power : term.monomial.powers()) {
      while (numbers.size() <= power.variable) numbers.push_back(space.unknowns.size() + numbers.size());
    }
  }
  return renumber(coefficient, numbers);
}

std::vector<Polynomial> translation_rates(const Discretisation& flow,
                                          const std::array<Rational, 4>& direction) {
  std::vector<Polynomial> rates;
  for (const Unknown& unknown : flow.space.unknowns) {
    Rational rate;
    for (std::size_t axis = 0; axis < direction.size(); ++axis) {
      rate += direction.at(axis) * flow.spec.wavenumber(flow.space.elements[unknown.element].wave, axis);
    }
    AmplitudeSum sum(flow.space);
    sum.add(Gaussian(0, rate), unknown.element);
    rates.push_back(part_for(unknown, sum.take(), flow.space));
  }
  return rates;
}

}  // namespace triad
