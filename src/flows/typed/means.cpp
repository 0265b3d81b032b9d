#include "flows/typed/typed.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "algebra/linear_algebra.hpp"
#include "flows/elimination.hpp"
#include "flows/field_values.hpp"

namespace triad {
namespace {

/// Between walls, profiles up to this degree show whether a mean changes.
constexpr std::size_t telling_degree = 6;

/// The elements that are constant in space, with their tests.
std::vector<std::size_t> uniform_elements(const Discretisation& flow) {
  const auto mean = flow.space.active.find({});
  if (mean == flow.space.active.end()) return {};
  const auto varies = [&](const Factor& factor) { return flow.profiles.degree_of(factor.profile) > 0; };
  std::vector<std::size_t> uniform = mean->second;
  std::erase_if(uniform, [&](std::size_t e) {
    return std::ranges::any_of(flow.space.elements[e].trial, varies) ||
           std::ranges::any_of(flow.space.elements[e].test, varies);
  });
  return uniform;
}

bool is_felt(const FlowSpec& spec, const Shape& mean) {
  return std::ranges::any_of(spec.equations, [&](const FieldEquation& equation) {
    return !equation.inertia.empty() && std::ranges::any_of(equation.rate, [&](const FieldTerm& term) {
      return std::ranges::any_of(term.factors, [&](const Jet& jet) {
        return jet.orders == Mode{} && std::ranges::count(mean, jet.field, &Factor::field) > 0;
      });
    });
  });
}

/// The rates of the means at a random state, in which only these waves have amplitudes.
std::vector<Gaussian> sampled_rates(const Discretisation& flow, std::span<const std::size_t> means,
                                    const std::set<Mode>& waves, const Point& parameters,
                                    std::mt19937_64& random) {
  Point state;
  for (const Unknown& unknown : flow.space.unknowns) {
    const Element& element = flow.space.elements[unknown.element];
    const bool is_source =
        waves.contains(element.wave) && flow.profiles.degree_of(element.trial[0].profile) <= telling_degree;
    state.emplace_back(Gaussian(is_source ? static_cast<long>(1 + random() % (1U << 24U)) : 0));
  }
  const Enclosure lift =
      evaluate(flow.spec.lift.amplitude, parameters) / evaluate(flow.spec.denominator, parameters);
  FieldValues values(flow.spec, Decoder(flow).fields(state, lift), parameters);
  std::vector<Gaussian> rates;
  for (const std::size_t mean : means) {
    Gaussian& rate = rates.emplace_back();
    for (const Factor& test : flow.space.elements[mean].test)
      rate += test.scale->conjugate() *
              *mean_across(values.coefficient(flow.spec.balance(test.field), {})).exact();
  }
  return rates;
}

/// The first of the means whose rate is, but for a constant, a combination of those before it. The rates are
/// compared exactly at random states, since multiplying them out can take hours.
std::optional<std::size_t> conserved_mean(const Discretisation& flow, std::span<const std::size_t> means,
                                          const std::set<Mode>& waves) {
  std::mt19937_64 random(waves.size());
  Point parameters;
  while (parameters.size() < flow.spec.parameters)
    parameters.emplace_back(Gaussian(fraction(1 + random() % (1U << 24U), 1009)));
  const std::vector<Gaussian> first = sampled_rates(flow, means, waves, parameters, random);
  Matrix<Gaussian> changes(means.size(), means.size());
  for (std::size_t i = 0; i < means.size(); ++i) {
    const std::vector<Gaussian> rates = sampled_rates(flow, means, waves, parameters, random);
    for (std::size_t j = 0; j < means.size(); ++j) changes(i, j) = rates[j] - first[j];
  }
  const std::vector<std::size_t> pivots = reduce_rows(changes);
  for (std::size_t j = 0; j < means.size(); ++j) {
    if (j == pivots.size() || pivots[j] != j) return means[j];
  }
  return std::nullopt;
}

/// About how many products of numbers the longest term takes at one state with so many waves.
double sampling_work(const FlowSpec& spec, std::size_t waves) {
  const auto count = static_cast<double>(waves);
  const auto inner_factors = static_cast<double>(spec.degree()) - 2;
  const double profiles = spec.has_walls() ? telling_degree * telling_degree : 1;
  return profiles * count +
         profiles * (inner_factors > 0 ? count * count * std::pow(inner_factors, spec.dimensions + 1) : 0);
}

}  // namespace

void require_determined_means(const Discretisation& flow) {
  const std::vector<std::size_t> means = uniform_elements(flow);
  if (means.empty()) return;
  const auto refuse = [&](std::size_t element, const std::string& why) {
    const std::vector<FlowField>& fields = flow.spec.fields;
    const auto field = static_cast<std::size_t>(
        std::ranges::find(fields, flow.field_name(flow.space.elements[element]), &FlowField::name) -
        fields.begin());
    throw UndeterminedMean(flow.spec, field, why, flow.spec.equations[field].where);
  };
  for (const std::size_t mean : means) {
    if (!is_felt(flow.spec, flow.space.elements[mean].trial))
      refuse(mean, "the rates depend only on its derivatives");
  }
  // A few long waves are as a rule enough to show that a mean changes.
  constexpr double most_work = 2e4;
  constexpr std::size_t telling_waves = 27;
  const std::vector<Mode>& all = flow.spec.waves;
  std::set<Mode> waves{Mode{}};
  for (std::size_t count = 3, taken = 0;; count *= 3) {
    const std::optional<std::size_t> conserved = conserved_mean(flow, means, waves);
    if (!conserved) return;
    const bool is_dear = sampling_work(flow.spec, std::min(count, all.size())) > most_work;
    // A coefficient that varies may act only on short waves. What is not shown is left to the solver.
    if (taken == all.size() || (is_dear && taken >= telling_waves && flow.spec.coefficient_waves.empty()))
      refuse(*conserved, "the equations conserve it, alone or with other means");
    if (is_dear) return;
    for (; taken < std::min(count, all.size()); ++taken) waves.insert({all[taken], negate_mode(all[taken])});
  }
}

}  // namespace triad
