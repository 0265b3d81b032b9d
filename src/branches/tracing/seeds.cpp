#include "branches/tracing/seeds.hpp"

#include <cmath>

#include "algebra/polynomial_tools.hpp"
#include "nonlinear/local_form.hpp"
#include "nonlinear/metric.hpp"
#include "nonlinear/polynomial_map.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

/// Sizes that are zero do not count. Returns 0 if there are no others.
double quartile(std::vector<double> sizes, std::size_t quarters) {
  std::erase_if(sizes, [](double size) { return !std::isnormal(size); });
  std::ranges::sort(sizes);
  return sizes.empty() ? 0 : sizes[sizes.size() * quarters / 4];
}

/// The centred rates, without the terms that only the rounding of a centre keeps from cancelling.
std::vector<Polynomial> telling_terms(const ParameterFamily& family, const RationalVector& centre) {
  std::vector<Polynomial> rates = centred_rates(family, centre);
  if (dot(centre, centre) == 0) return rates;
  RationalVector nudged = centre;
  for (std::size_t j = 0; j < nudged.size(); ++j)
    nudged[j] *= Rational(1 + tolerance::resolution * std::sqrt(static_cast<double>(j + 1)));
  const std::vector<Polynomial> others = centred_rates(family, nudged);
  for (std::size_t i = 0; i < rates.size(); ++i) {
    std::vector<Term> terms;
    std::ranges::copy_if(rates[i].terms(), std::back_inserter(terms), [&](const Term& term) {
      return abs(others[i].coefficient(term.monomial).re() - term.coefficient.re()) <
             abs(term.coefficient.re());
    });
    rates[i] = Polynomial(std::move(terms));
  }
  return rates;
}

RationalVector centre_of(const ParameterFamily& family, const std::vector<Seed>& seeds) {
  RationalVector centre(family.unknowns());
  for (std::size_t j = 0; j < centre.size() && !family.symbolic().flow && !seeds.empty(); ++j) {
    const auto [low, high] =
        std::ranges::minmax_element(seeds, {}, [&](const Seed& seed) { return seed.state[j]; });
    if (high->state[j] - low->state[j] < tolerance::clustered * std::abs(low->state[j])) {
      const double slack = tolerance::rounding * std::abs(low->state[j]);
      centre[j] = simplest_between(low->state[j] - slack, high->state[j] + slack);
    }
  }
  return centre;
}

}  // namespace

std::vector<Polynomial> centred_rates(const ParameterFamily& family, const RationalVector& centre) {
  const std::vector<Polynomial>& rates = family.symbolic().system.polynomials;
  if (dot(centre, centre) == 0) return rates;
  std::vector<Polynomial> images = identity_images(centre.size() + 1);
  for (std::size_t j = 0; j < centre.size(); ++j) images[j] += Gaussian(centre[j]);
  return substitute_all(rates, images);
}

std::vector<Seed> seeds_of(const ParameterFamily& family, const States& states, const Rational& value) {
  std::vector<Seed> seeds;
  for (const Root& root : states.found.roots) {
    if (!root.real) continue;
    const Vector unknowns = rounded(to_box(root.enclose(128), 128)).head(family.unknowns());
    seeds.push_back({to_double(value), family.state_of(unknowns, value), root.multiplicity == 1});
  }
  return seeds;
}

std::vector<Seed> seeds_of(const ParameterFamily& family, const Result& result, const Rational& value) {
  std::vector<Seed> seeds;
  for (const Solution& solution : result.solutions) {
    if (!solution.real) continue;
    Vector unknowns(solution.values.size());
    std::ranges::transform(solution.values, unknowns.begin(), &Value::real);
    seeds.push_back({to_double(value), family.state_of(unknowns, value), solution.multiplicity == 1});
  }
  return seeds;
}

Scales scales_of(const ParameterFamily& family, std::vector<Seed> seeds) {
  Scales scales{centre_of(family, seeds), equations_of(family.symbolic()).norms};
  const std::size_t count = family.unknowns();
  const ParameterRange& range = family.range();
  Vector seen;
  Vector guesses;
  for (std::size_t j = 0; j < count; ++j) {
    const double centre = to_double(scales.centre[j]);
    std::vector<double> sizes;
    for (Seed& seed : seeds) {
      double& offset = seed.state[j] -= centre;
      if (std::abs(offset) < tolerance::resolution * std::abs(centre)) offset = 0;
      sizes.push_back(std::abs(offset));
    }
    seen.push_back(quartile(std::move(sizes), 3));
    guesses.push_back(seen[j] > 0 ? seen[j] : centre != 0 ? std::abs(centre) : 1);
  }
  const double width = to_double(range.high - range.low);
  guesses.push_back(width);
  Vector units = balancing_exponents(telling_terms(family, scales.centre),
                                     guesses.array().log() / std::log(2), tolerance::unit_prior);
  for (std::size_t j = 0; j < units.size(); ++j)
    units[j] = std::isnormal(std::exp2(units[j])) ? std::exp2(units[j]) : guesses[j];

  // The variables of a system may have any scales.
  for (std::size_t j = scales.norms.size(); j < count; ++j)
    scales.norms.push_back(1 /
                           (seen[j] == 0 ? units[j] : std::min(seen[j], tolerance::most_units * units[j])));
  const auto size_of = [&](const Vector& state) { return Metric{scales.norms}.length(state); };
  std::vector<double> sizes(seeds.size());
  std::ranges::transform(seeds, sizes.begin(), size_of, &Seed::state);
  const double small = quartile(std::move(sizes), 1);
  scales.usual = small > 0 ? tolerance::floor_share * small : size_of(units);
  scales.floor = std::min(scales.usual, size_of(units));
  if (sgn(range.low) * sgn(range.high) <= 0) scales.parameter_floor = std::min(width, units[count]);
  return scales;
}

}  // namespace triad
