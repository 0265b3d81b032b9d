#include "flows/sampled/sampled_flow.hpp"

#include <cmath>
#include <limits>

#include "flows/galerkin.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

/// Tables are made at multiples of this, and doubles are rounded from the first.
constexpr Precision table_precision = 256;

Discretisation suitable(Discretisation flow) {
  bounds::require_dense(flow.space.unknowns.size());
  return flow;
}

std::vector<Polynomial> force_rates(const Discretisation& flow) {
  std::vector<Polynomial> rates;
  for (const Unknown& unknown : flow.space.unknowns)
    rates.push_back(part_for(unknown, flow.forcing[unknown.element], flow.space));
  if (!std::ranges::all_of(rates, &Polynomial::is_zero)) divide_by_mass(flow, rates, Budget());
  return rates;
}

/// So large that the nearest double to the midpoint is within two units of rounding of it from the number,
/// even if that nearly vanishes.
double modulus_bound(const Ball& number) {
  if (acb_is_zero(number.get()) != 0) return 0;
  constexpr double far_above_underflow = 1e-280;
  return number.magnitude() + std::ldexp(number.radius(), std::numeric_limits<double>::digits + 1) +
         far_above_underflow;
}

Vector forced_rates(const StateSamples<SampledFlow::Complex>& state, const SampledFlow::Coefficients& given) {
  Vector rates = given.force;
  const std::vector<SampledFlow::Complex> unforced = state.rates(given.terms);
  for (std::size_t row = 0; row < rates.size(); ++row) rates[row] += unforced[row].real();
  return rates;
}

}  // namespace

SampledFlow::SampledFlow(Discretisation flow, const Budget& budget)
    : flow_(suitable(std::move(flow))),
      layout_(flow_),
      force_(force_rates(flow_)),
      tables_(enclosures(table_precision, budget).converted([](const Ball& ball) {
        return ball.approximation();
      })),
      jacobian_(layout_, tables_) {
  if (flow_.spec.parameters == 0) own_ = coefficients({});
}

const SampleTables<Ball>& SampledFlow::enclosures(Precision precision, const Budget& budget) const {
  precision = (precision + table_precision - 1) / table_precision * table_precision;
  const std::scoped_lock lock(mutex_);
  const auto known = enclosures_.lower_bound(precision);
  if (known != enclosures_.end() && known->first == precision) return known->second;
  return enclosures_[precision] = enclosed_tables(flow_, layout_, precision, budget);
}

SampledFlow::Coefficients SampledFlow::coefficients(std::span<const Gaussian> parameters) const {
  Coefficients result{{}, to_double(value_of(flow_.spec, flow_.spec.lift.amplitude, parameters).re()), {}};
  for (const SampleLayout::Term& term : layout_.terms)
    result.terms.push_back(value_of(flow_.spec, term.coefficient, parameters).to_complex());
  for (const Polynomial& rate : force_)
    result.force.push_back(to_double(value_of(flow_.spec, rate, parameters).re()));
  return result;
}

StateSamples<SampledFlow::Complex> SampledFlow::sample(const Vector& point, double lift) const {
  std::vector<Complex> amplitudes(point.begin(),
                                  point.begin() + static_cast<std::ptrdiff_t>(layout_.unknowns));
  amplitudes.emplace_back(lift);
  return {layout_, tables_, amplitudes, 0.0, 1.0};
}

Vector SampledFlow::values(const Vector& point, const Coefficients& given) const {
  return forced_rates(sample(point, given.lift), given);
}

Linearisation SampledFlow::linearise(const Vector& point, const Coefficients& given) const {
  const StateSamples<Complex> state = sample(point, given.lift);
  return {forced_rates(state, given), jacobian_.at(state, given.terms)};
}

Box SampledFlow::enclose(const Box& point, Precision precision) const {
  Box amplitudes(point.begin(), point.begin() + static_cast<std::ptrdiff_t>(layout_.unknowns));
  amplitudes.emplace_back(value_of(flow_.spec, flow_.spec.lift.amplitude), precision);
  Box terms;
  for (const SampleLayout::Term& term : layout_.terms)
    terms.emplace_back(value_of(flow_.spec, term.coefficient), precision);
  Box rates = StateSamples<Ball>(layout_, enclosures(precision, Budget()), amplitudes,
                                 Ball(Gaussian(), precision), Ball(Gaussian(1), precision))
                  .rates(terms);
  for (std::size_t row = 0; row < rates.size(); ++row)
    rates[row] = rates[row].real_part() + Ball(value_of(flow_.spec, force_[row]), precision);
  return rates;
}

Vector SampledFlow::majorants(const Vector& sizes) const {
  const auto modulus = [&](const Polynomial& numerator) {
    return modulus_bound(Ball(value_of(flow_.spec, numerator), table_precision));
  };
  std::vector<double> amplitudes(sizes.begin(),
                                 sizes.begin() + static_cast<std::ptrdiff_t>(layout_.unknowns));
  amplitudes.push_back(modulus(flow_.spec.lift.amplitude));
  std::vector<double> terms;
  for (const SampleLayout::Term& term : layout_.terms) terms.push_back(modulus(term.coefficient));
  const SampleTables<double> moduli = enclosures(table_precision, Budget()).converted(modulus_bound);
  Vector bounds = StateSamples<double>(layout_, moduli, amplitudes, 0, 1).rates(terms);
  for (std::size_t row = 0; row < bounds.size(); ++row) bounds[row] += modulus(force_[row]);
  return bounds;
}

double SampledFlow::rounding() const {
  std::size_t most_shares = 0;
  std::size_t most_factors = 1;  // Of one share, in one field.
  for (const auto& shares : layout_.shares) {
    most_shares = std::max(most_shares, shares.size());
    for (const auto& [unknown, shape] : shares) {
      for (const Factor& factor : shape)
        most_factors =
            std::max<std::size_t>(most_factors, std::ranges::count(shape, factor.field, &Factor::field));
    }
  }
  // The longest chain of operations behind an entry, in units of rounding. Each factor has a sum over its
  // shares, one over waves, and some rounded constants and complex products, of at most 3 units each. Then
  // come the sums over terms, over the at most 16 waves of an unknown with their slots, and over the test.
  constexpr std::size_t constants_and_products = 30;
  const std::size_t chain = degree() * (most_shares * most_factors + layout_.waves().size() +
                                        constants_and_products + layout_.terms.size()) +
                            16 * most_factors * layout_.slots.size() +
                            2 * layout_.balances.size() * layout_.nodes + constants_and_products;
  return std::numeric_limits<double>::epsilon() *
         static_cast<double>(chain);  // Twice, for the higher orders.
}

}  // namespace triad
