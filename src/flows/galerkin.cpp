#include "flows/galerkin.hpp"

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "spectral/integrals.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

/// Row i of the mass matrix, as a linear form in the unknowns.
Polynomial mass_row(const Discretisation& flow, const Unknown& unknown, ProfileIntegrals& integrals) {
  const Element& element = flow.space.elements[unknown.element];
  AmplitudeSum sum(flow.space);
  for (const std::size_t other : flow.space.active.at(element.wave)) {
    Gaussian entry;
    for (const Factor& test : element.test) {
      for (const FieldTerm& term : flow.spec.equations[test.field].inertia) {
        const Jet& jet = term.factors[0];
        for (const Factor& trial : flow.space.elements[other].trial) {
          const std::optional<Profiles::Id> profile =
              trial.field == jet.field ? integrals.derivative(trial.profile, flow.spec.profile_order(jet))
                                       : std::nullopt;
          if (!profile) continue;
          const Rational mean =
              integrals.mean(integrals.times_power_of_y(test.profile, term.power), *profile);
          if (mean != 0)
            entry += test.scale->conjugate() * term.coefficient.constant_term() *
                     flow.spec.symbol(jet, element.wave) * *trial.scale * mean;
        }
      }
    }
    sum.add(entry, other);
  }
  return part_for(unknown, sum.take(), flow.space);
}

}  // namespace

void AmplitudeSum::add(const Gaussian& coefficient, std::size_t element) {
  if (coefficient.is_zero()) return;
  for (const Share& share : space_.shares[element])
    terms_.push_back({Monomial::of(share.unknown), coefficient * *share.factor});
}

void AmplitudeSum::add(const Gaussian& coefficient, std::size_t first, std::size_t second) {
  if (coefficient.is_zero()) return;
  for (const Share& left : space_.shares[first]) {
    const Gaussian partial = coefficient * *left.factor;
    for (const Share& right : space_.shares[second]) {
      Monomial product(
          {{static_cast<std::uint32_t>(left.unknown), 1}, {static_cast<std::uint32_t>(right.unknown), 1}});
      terms_.push_back({std::move(product), partial * *right.factor});
    }
  }
}

void AmplitudeSum::add(const Polynomial& a, const Polynomial& b) {
  for (const Term& left : a.terms()) {
    for (const Term& right : b.terms())
      terms_.push_back({left.monomial * right.monomial, left.coefficient * right.coefficient});
  }
}

Polynomial part_for(const Unknown& unknown, const Polynomial& of_element, const Space& space) {
  const Polynomial scaled = of_element * (Gaussian(1) / *unknown.factor);
  return space.real ? real_part(scaled) : scaled;
}

std::vector<MassBlock> mass_blocks(const Discretisation& flow) {
  ProfileIntegrals integrals(flow.profiles, 0);
  std::vector<Polynomial> rows;
  Partition coupled(flow.space.unknowns.size());
  for (const Unknown& unknown : flow.space.unknowns) {
    rows.push_back(mass_row(flow, unknown, integrals));
    for (const Term& term : rows.back().terms())
      coupled.unite(rows.size() - 1, term.monomial.powers()[0].variable);
  }
  std::vector<MassBlock> blocks;
  for (const std::vector<std::size_t>& set : coupled.sets()) {
    MassBlock& block = blocks.emplace_back(MassBlock{set, Matrix<Rational>(set.size(), set.size())});
    for (std::size_t i = 0; i < set.size(); ++i) {
      for (std::size_t j = 0; j < set.size(); ++j)
        block.entries(i, j) = rows[set[i]].coefficient(Monomial::of(set[j])).re();
    }
  }
  return blocks;
}

void divide_by_mass(const Discretisation& flow, std::vector<Polynomial>& rates, const Budget& budget) {
  for (const auto& [block, entries] : mass_blocks(flow)) {
    const Matrix<Rational> inverted = inverse(entries);
    std::vector<Polynomial> combined(block.size());
    for (std::size_t i = 0; i < block.size(); ++i) {
      budget.check();
      for (std::size_t j = 0; j < block.size(); ++j)
        combined[i] += rates[block[j]] * Gaussian(inverted(i, j));
    }
    for (std::size_t i = 0; i < block.size(); ++i) rates[block[i]] = std::move(combined[i]);
  }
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
