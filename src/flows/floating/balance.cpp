#include "flows/floating/balance.hpp"

#include "flows/floating/grid_terms.hpp"

namespace triad {
namespace {

std::size_t polynomial_length(std::span<const NumericFormula> formulas, const FloatingFields& fields) {
  const std::size_t degree = fields.series.length() - 1;
  std::size_t highest = degree;
  for (const NumericFormula& formula : formulas) {
    for (const NumericTerm& term : formula)
      highest = std::max(highest, term.factors.size() * degree + term.power);
  }
  return highest + 1;
}

}  // namespace

Balance::Balance(const WaveBox& box, std::span<const NumericFormula> formulas, const FloatingFields& fields,
                 const FlowSpec& forced, const Budget& budget, const std::optional<Mode>& most)
    : half_(box.half),
      rule_(Weight::uniform, std::max(polynomial_length(formulas, fields), forced.force_length())) {
  const Mode tested = most.value_or(GridTerms::reach_of(formulas, fields.reach()));
  const GridTerms products(formulas, fields.reach(), tested);
  waves_ = waves_within(tested, half_);
  on_grid_ = waves_.size();
  for (const ForceComponent& component : forced.force) {
    for (const auto& [wave, powers] : component) {
      if (half_.holds(wave) && position(wave) == waves_.size()) waves_.push_back(wave);
    }
  }
  values_ = WaveArray(waves_.size(), formulas.size(), rule_.size());

  const WaveArray slots = slots_at(box, fields, box.orders_in(formulas), rule_.places);
  const WaveArray linear = WaveOperator(box, fields.waves, formulas).apply(slots);
  for (std::size_t wave = 0; wave < linear.waves(); ++wave) {
    if (const std::size_t own = position(fields.waves[wave]); own < waves_.size())
      std::copy_n(linear.column(wave, 0), 2 * linear.items() * linear.length(), values_.column(own, 0));
  }
  for (std::size_t number = 0; number < formulas.size(); ++number) {
    for (const NumericTerm& term : formulas[number]) {
      if (!term.factors.empty() || !half_.holds(term.wave) || position(term.wave) == waves_.size()) continue;
      for (std::size_t node = 0; node < rule_.size(); ++node)
        values_.add(position(term.wave), number, node,
                    term.coefficient * std::pow(rule_.places[node], term.power));
    }
  }
  constexpr double fewest_points_with_threads = 20'000;
  const bool is_large =
      WaveGrid::count(products.points()) * static_cast<double>(rule_.size()) >= fewest_points_with_threads;
  products.add_values(WaveGrid(fields.waves, half_, products.points()), rule_.places,
                      WaveOperator(box, fields.waves, products.channels()).apply(slots),
                      WaveGrid(std::span(waves_).first(on_grid_), half_, products.points()), values_, nullptr,
                      is_large ? budget.unlimited() : Budget().with_jobs(1));
}

std::size_t Balance::position(const Mode& wave) const {
  const auto end = waves_.begin() + static_cast<std::ptrdiff_t>(on_grid_);
  const auto found = std::lower_bound(waves_.begin(), end, wave);
  return static_cast<std::size_t>(
      (found != end && *found == wave ? found : std::find(end, waves_.end(), wave)) - waves_.begin());
}

void Balance::add_force(const FlowSpec& spec, std::span<const Gaussian> parameters) {
  for (std::size_t component = 0; component < spec.force.size(); ++component) {
    for (const auto& [wave, powers] : spec.force[component]) {
      for (std::size_t power = 0; power < powers.size() && half_.holds(wave); ++power) {
        const std::complex<double> factor =
            value_of(spec, powers[power] * spec.force_sign, parameters).to_complex();
        for (std::size_t node = 0; node < rule_.size(); ++node)
          values_.add(position(wave), component, node, factor * std::pow(rule_.places[node], power));
      }
    }
  }
}

WaveArray Balance::moments() const {
  return series::transformed(
      values_, rule_.weights.asDiagonal() * series::legendre_values(rule_.size(), rule_.places).transpose());
}

}  // namespace triad
