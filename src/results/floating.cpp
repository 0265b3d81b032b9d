#include "results/floating.hpp"

#include "flows/floating/grid_terms.hpp"
#include "results/values.hpp"

namespace triad {
namespace {

/// Below these shares of the largest, a coefficient changes no digit of the fields. One that comes from a
/// product on a grid is then mere rounding.
constexpr double least_coefficient = 1e-18;
constexpr double least_from_grid = 1e-15;

/// Lists both halves of the waves, by their indices. The components are numbered from `first_component`.
std::vector<Coefficient> listed(const FloatingFields& fields, const WaveBox& box, int first_component,
                                double least) {
  struct Source {
    Mode wave;
    std::size_t position;
    bool is_opposite;
  };
  std::vector<Source> sources;
  std::size_t count = 0;
  const WaveArray& series = fields.series;
  const auto is_kept = [&](std::complex<double> value) {
    return std::max(std::abs(value.real()), std::abs(value.imag())) > least;
  };
  for (std::size_t position = 0; position < fields.waves.size(); ++position) {
    std::size_t kept = 0;
    for (std::size_t field = 0; field < series.items(); ++field) {
      for (std::size_t n = 0; n < series.length(); ++n)
        kept += is_kept(series.at(position, field, n)) ? 1 : 0;
    }
    const Mode& wave = fields.waves[position];
    for (int side = 0; side < box.half.multiplicity(wave) && kept > 0; ++side, count += kept)
      sources.push_back({side == 0 ? wave : negate_mode(wave), position, side == 1});
  }
  std::ranges::sort(sources, {}, &Source::wave);

  // The degree stands before z in an index, so waves that differ only along z take turns.
  std::vector<Coefficient> coefficients;
  coefficients.reserve(count);
  for (std::span<const Source> rest = sources; !rest.empty();) {
    const auto differs = [&](const Source& other) {
      return !std::equal(other.wave.begin(), other.wave.end() - 1, rest[0].wave.begin());
    };
    const std::span<const Source> row(rest.begin(), std::ranges::find_if(rest, differs));
    rest = rest.subspan(row.size());
    for (std::size_t n = 0; n < series.length(); ++n) {
      for (const auto& [wave, position, is_opposite] : row) {
        for (std::size_t field = 0; field < series.items(); ++field) {
          const std::complex<double> value = series.at(position, field, n);
          if (!is_kept(value)) continue;
          Mode k = wave;
          k[y_axis] += static_cast<int>(n);
          // Adding zero turns a negative zero into a plain one.
          coefficients.push_back(
              {k, first_component + static_cast<int>(field),
               floating_value((is_opposite ? std::conj(value) : value) + std::complex(0.0, 0.0))});
        }
      }
    }
  }
  return coefficients;
}

void drop_rounding(FloatingFields& from_grid) {
  const double least = least_from_grid * from_grid.largest_coefficient();
  for (double& part : from_grid.series.parts()) part = std::abs(part) > least ? part : 0;
}

/// Of the part that balances the force, the waves that the drift would carry away from it.
std::vector<Coefficient> resting_part(const FloatingState& state, const FloatingFields& forced,
                                      int first_component) {
  std::vector<Coefficient> resting =
      listed(forced, WaveBox(state.spec), first_component, least_from_grid * forced.largest_coefficient());
  std::erase_if(resting, [&](const Coefficient& coefficient) {
    return std::ranges::none_of(state.spec.periodic_axes, [&](std::size_t axis) {
      return coefficient.k.at(axis) != 0 && state.speed.at(axis) != 0;
    });
  });
  return resting;
}

}  // namespace

void describe_fields(const FloatingState& state, const Budget& budget, Solution& solution) {
  const FlowSpec& spec = state.spec;
  const double least = least_coefficient * state.fields.largest_coefficient();
  if (spec.has_multipliers()) {
    FloatingFields multipliers = state.multipliers(budget);
    drop_rounding(multipliers);
    solution.coefficients = listed(state.fields + multipliers, WaveBox(spec), 1, least);
    if (state.drifts()) solution.resting_pressure = resting_part(state, state.multipliers(budget, true), 1);
  } else {
    solution.coefficients = listed(state.fields, WaveBox(spec), 1, least);
  }

  const auto measured = [&](const std::string& name) { return floating_value(state.quantity(name, budget)); };
  for (const FlowQuantity& quantity : spec.quantities)
    solution.quantities.emplace(quantity.name, measured(quantity.name));
  solution.energy = measured("energy");
  if (spec.kind().is_fluid) solution.dissipation = measured("dissipation");
  if (spec.kind().quantity("wall_shear") != nullptr)
    solution.walls = {measured("wall_shear"), measured("lower_wall_shear"), measured("upper_wall_shear"),
                      measured("flow_rate")};
}

void describe_balance(const FloatingState& state, double least_size, const Budget& budget,
                      Solution& solution) {
  const std::optional<Residual> residual = state.residual(least_size, budget);
  if (!residual) return;
  solution.residual = residual->total;
  if (!state.spec.kind().is_fluid) return;
  try {
    const FloatingFields pressure = state.pressure(budget);
    solution.lacks_pressure = false;
    const double size = std::max(pressure.largest_coefficient(), state.quantity("energy", budget));
    solution.pressure = listed(pressure, WaveBox(state.spec), 0, least_from_grid * size);
    if (state.drifts()) solution.resting_pressure = resting_part(state, state.pressure(budget, true), 0);
  } catch (const GridTooLarge&) {
    solution.lacks_pressure = true;
  }
}

FloatingState floating_state(const FlowSpec& spec, const Solution& solution) {
  FloatingState state{spec, fields_from(WaveBox(spec), solution.coefficients)};
  for (std::size_t c = 0; c < 3 && solution.speed; ++c) state.speed.at(c + 1) = solution.speed->at(c).real();
  return state;
}

}  // namespace triad
