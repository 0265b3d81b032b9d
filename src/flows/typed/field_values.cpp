#include "flows/typed/field_values.hpp"

#include <algorithm>

#include "flows/typed/elimination.hpp"

namespace triad {
namespace {

void add_along(VectorSpectrum& fields, const Mode& wave, const std::vector<Gaussian>& direction,
               const Enclosure& amplitude) {
  std::vector<Column>& columns = fields.try_emplace(wave, direction.size()).first->second;
  for (std::size_t field = 0; field < direction.size(); ++field)
    add_multiple(columns[field], direction[field], {amplitude});
}

}  // namespace

const FieldValues::Waves& FieldValues::product(std::span<const Jet> factors) {
  const auto [known, is_new] = products_.try_emplace({factors.begin(), factors.end()});
  Waves& waves = known->second;
  if (!is_new) return waves;
  if (factors.empty()) return waves = {{Mode{}, Gaussian(1)}};
  if (factors.size() == 1) {
    for (const auto& [wave, columns] : fields_) {
      const Column& column = columns[factors[0].field];
      if (!column.empty() && !column[0].is_exactly_zero())
        waves.emplace(wave, column[0] * spec_.symbol(factors[0], wave));
    }
    return waves;
  }
  for (const auto& [p, first] : product(factors.first(1))) {
    for (const auto& [q, others] : product(factors.subspan(1))) waves[add_modes(p, q)] += first * others;
  }
  return waves;
}

Enclosure FieldValues::coefficient(const FieldFormula& formula, const Mode& wave) {
  Enclosure sum;
  for (const FieldTerm& term : formula) {
    const std::size_t split = std::min<std::size_t>(term.factors.size(), 1);
    const Waves& others = product(std::span(term.factors).subspan(split));
    Enclosure pairs;
    for (const auto& [p, first] : product(std::span(term.factors).first(split))) {
      const auto partner = others.find(add_modes(wave, negate_mode(add_modes(p, term.wave))));
      if (partner != others.end()) pairs += first * partner->second;
    }
    sum += pairs * evaluate(term.coefficient, parameters_);
  }
  return sum;
}

void FieldValues::recover_multipliers() {
  if (std::exchange(has_multipliers_, true) || !spec_.has_multipliers()) return;
  VectorSpectrum whole = fields_;
  for (const Mode& wave : spec_.waves) {
    // The weights see no inertia of the unknowns, so neither a rate nor a drift enters. That of the lift
    // does.
    for (const auto& [direction, weights, strength] : eliminate_at(spec_, wave).multipliers) {
      Enclosure push;
      Enclosure force;
      for (std::size_t row = 0; row < weights.size(); ++row) {
        if (weights[row].is_zero()) continue;
        push += coefficient(spec_.balance(row), wave) * weights[row];
        if (const auto found = spec_.force[row].find(wave); found != spec_.force[row].end())
          force += evaluate(found->second[0], parameters_) * weights[row];
      }
      const Enclosure divisor = evaluate(-strength, parameters_);
      add_along(whole, wave, direction, (push + force) / divisor);
      if (!force.is_exactly_zero()) add_along(forced_, wave, direction, force / divisor);
    }
  }
  fields_ = std::move(whole);
  products_.clear();
}

Enclosure FieldValues::mean(const FlowQuantity& quantity) {
  const auto has_multiplier = [&](const FieldTerm& term) {
    return std::ranges::any_of(term.factors, [&](const Jet& jet) {
      return spec_.fields[jet.field].role == FlowField::Role::multiplier;
    });
  };
  if (std::ranges::any_of(quantity.terms, has_multiplier)) recover_multipliers();
  return (coefficient(quantity.terms, {}) / evaluate(quantity.denominator, parameters_)).real_part();
}

}  // namespace triad
