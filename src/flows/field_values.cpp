#include "flows/field_values.hpp"

#include <algorithm>

#include "flows/elimination.hpp"

namespace triad {
namespace {

void add_along(VectorSpectrum& fields, const Mode& wave, const std::vector<Gaussian>& direction,
               const Enclosure& amplitude) {
  std::vector<Column>& columns = fields.try_emplace(wave, direction.size()).first->second;
  for (std::size_t field = 0; field < direction.size(); ++field)
    add_multiple(columns[field], direction[field], {amplitude});
}

}  // namespace

WaveProducts::Waves FieldValues::waves_of(const Jet& jet) const {
  WaveProducts::Waves waves;
  for (const auto& [wave, columns] : fields_) {
    const Column& column = columns[jet.field];
    if (!column.empty() && !column[0].is_exactly_zero())
      waves.emplace_back(wave, column[0] * spec_.symbol(jet, wave));
  }
  return waves;
}

Enclosure FieldValues::amplitude(std::span<const Jet> factors, const Mode& wave) {
  if (!products_) products_.emplace(Gaussian(1), [this](const Jet& jet) { return waves_of(jet); });
  return products_->amplitude(factors, wave);
}

Enclosure FieldValues::coefficient(const FieldFormula& formula, const Mode& wave) {
  Enclosure sum;
  for (const FieldTerm& term : formula)
    sum += amplitude(term.factors, add_modes(wave, negate_mode(term.wave))) *
           evaluate(term.coefficient, parameters_);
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
  products_.reset();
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
