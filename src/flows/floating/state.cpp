#include "flows/floating/state.hpp"

#include "algebra/enclosure.hpp"
#include "flows/elimination.hpp"
#include "flows/floating/balance.hpp"
#include "flows/floating/pushes.hpp"
#include "flows/floating/wall_problems.hpp"
#include "flows/wall_conditions.hpp"

namespace triad {
namespace {

double typed_mean(const FloatingState& state, const FlowQuantity& quantity, const Budget& budget) {
  std::vector<NumericFormula> formula(1);
  for (const auto& [coefficient, factors, wave, power] : quantity.terms) {
    formula[0].push_back(
        {(coefficient.evaluate(state.parameters) / quantity.denominator.evaluate(state.parameters))
             .to_complex(),
         factors, wave, power});
  }
  const FloatingFields fields =
      state.spec.uses_multiplier(quantity.terms) ? state.fields + state.multipliers(budget) : state.fields;
  return Balance(WaveBox(state.spec), formula, fields, state.spec, budget, Mode{})
      .moments()
      .at(0, 0, 0)
      .real();
}

/// The built-in quantities depend on the mean flow alone.
VectorSpectrum mean_flow_of(const FloatingFields& fields) {
  std::vector<Column> columns(fields.series.items());
  const std::optional<std::size_t> mean = fields.find({});
  for (std::size_t field = 0; mean && field < columns.size(); ++field) {
    for (std::size_t n = 0; n < fields.series.length(); ++n)
      columns[field].emplace_back(Ball(fields.series.at(*mean, field, n), 64));
  }
  return {{Mode{}, std::move(columns)}};
}

Balance forced_balance(const FloatingState& state, bool forced_only, const Budget& budget,
                       const std::optional<Mode>& most) {
  const FlowSpec& spec = state.spec;
  const WaveBox box(spec);
  Balance balance(
      box, forced_only ? std::vector<NumericFormula>(box.fields) : numeric_balances(spec, state.parameters),
      forced_only ? fields_from(box, {}) : state.fields, spec, budget, most);
  balance.add_force(spec, state.parameters);
  return balance;
}

/// The waves of a balance in increasing order, with room for some series.
FloatingFields room_for(const Balance& balance, std::size_t items, std::size_t length) {
  FloatingFields room{balance.waves(), {balance.waves().size(), items, length}};
  std::ranges::sort(room.waves);
  return room;
}

/// Fills the room with the multipliers that leave the least mean square of a balance.
FloatingFields multipliers_between_walls(const FloatingState& state, const Balance& balance,
                                         FloatingFields room) {
  const WaveBox box(state.spec);
  const WaveArray moments = balance.moments();
  WallProblems problems(room.series.length());
  for (const MultiplierTerms& terms : multiplier_terms(state)) {
    const std::size_t item = terms.field.value_or(0);
    const std::optional<PlaceInY> gauge = gauge_of(state.spec, item);
    for (std::size_t own = 0; own < room.waves.size(); ++own) {
      std::vector<WallProblems::Series> equations = equations_at(moments, balance.position(room.waves[own]));
      const PushedBalance pushed(terms, box, room.waves[own], equations);
      const WallProblems::Series series = pushed.multiplier(problems);
      for (std::size_t n = 0; n < series.size(); ++n) {
        room.series.add(own, item, n, series[n]);
        if (gauge && pushed.along_push == 0)
          room.series.add(own, item, 0, *gauge == PlaceInY::lower && n % 2 == 1 ? series[n] : -series[n]);
      }
    }
  }
  room.series = series::transformed(room.series, series::from_legendre(room.series.length()));
  return room;
}

}  // namespace

double FloatingState::quantity(const std::string& name, const Budget& budget) const {
  if (const auto typed = std::ranges::find(spec.quantities, name, &FlowQuantity::name);
      typed != spec.quantities.end())
    return typed_mean(*this, *typed, budget);
  const WaveBox box(spec);
  if (name == "dissipation")
    return squared_gradients(box, fields).sum() * to_double(value_of(spec, spec.viscosity, parameters).re());
  if (name != "energy")
    return spec.kind().quantity(name)->of(mean_flow_of(fields)).ball(64).approximation().real();
  const Dense squares = mean_squares(box, fields);
  double sum = 0;
  for (std::size_t field = 0; field < box.fields; ++field)
    sum += spec.fields[field].role == FlowField::Role::multiplier ? 0 : squares.col(field).sum();
  return sum / 2;
}

FloatingFields FloatingState::multipliers(const Budget& budget, bool forced_only) const {
  const WaveBox box(spec);
  if (!spec.has_multipliers()) return fields_from(box, {});
  const Balance balance = forced_balance(*this, forced_only, budget, spec.reach());
  if (spec.has_walls()) {
    const std::size_t length = std::max<std::size_t>(spec.highest_degree(), 1) + 1;
    return multipliers_between_walls(*this, balance, room_for(balance, box.fields, length));
  }
  FloatingFields found = room_for(balance, box.fields, 1);
  const WaveArray values = balance.moments();
  for (const Mode& wave : spec.waves) {
    if (!box.half.holds(wave)) continue;
    // The weights see no inertia of the unknowns, so neither a rate nor a drift enters.
    for (const auto& [direction, weights, strength] : eliminate_at(spec, wave).multipliers) {
      std::complex<double> push;
      for (std::size_t row = 0; row < weights.size(); ++row)
        push += weights[row].to_complex() * values.at(balance.position(wave), row, 0);
      push /= -value_of(spec, strength, parameters).to_complex();
      for (std::size_t field = 0; field < direction.size(); ++field)
        found.series.add(found.find(wave).value(), field, 0, push * direction[field].to_complex());
    }
  }
  return found;
}

FloatingFields FloatingState::pressure(const Budget& budget, bool forced_only) const {
  const WaveBox box(spec);
  const Balance balance = forced_balance(*this, forced_only, budget, std::nullopt);
  const WaveArray moments = balance.moments();
  if (!spec.has_walls()) {
    FloatingFields found = room_for(balance, 1, 1);
    for (std::size_t own = 0; own < found.waves.size(); ++own) {
      const Mode& wave = found.waves[own];
      for (std::size_t c = 0; c < box.fields && spatial_square(wave) > 0; ++c)
        found.series.add(own, 0, 0,
                         -box.symbol(Jet().along(c + 1), wave) * moments.at(balance.position(wave), c, 0) /
                             box.squared_wavenumber(wave));
    }
    return found;
  }
  const std::size_t length =
      WallProblems::length_for(moments.length(), box.largest_wavenumber(balance.waves()));
  FloatingFields found = multipliers_between_walls(*this, balance, room_for(balance, 1, length));
  // The equations have minus its gradient.
  for (double& part : found.series.parts()) part = -part;
  return found;
}

}  // namespace triad
