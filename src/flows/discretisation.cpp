#include "flows/discretisation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "algebra/linear_algebra.hpp"
#include "flows/force.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

void require_modest_size(const Problem& problem, const FlowSpec& spec, std::size_t most_unknowns) {
  const std::size_t per_component = std::max<std::size_t>(spec.highest_degree(), 3) - 2;
  const std::size_t fields =
      spec.waves.size() * per_component * std::max<std::size_t>(spec.fields.size() - 1, 1);
  // Each symmetry halves the unknowns at best; past three, larger groups are too rare to plan for.
  if (fields <= (most_unknowns << std::min<std::size_t>(spec.symmetries.size(), 3))) return;
  throw InputError(fmt::format("the truncation has about {} basis fields, and the limit is {} unknowns",
                               fields, most_unknowns),
                   problem.where("truncation"));
}

/// They start with the powers of y that the lift has.
Profiles first_profiles(const FlowSpec& spec) {
  std::size_t power = 0;
  for (const auto& [wave, shape] : spec.lift.shapes) {
    for (const Factor& factor : shape) power = std::max(power, factor.profile);
  }
  return {spec.weight == Weight::uniform ? OrthogonalFamily::legendre() : OrthogonalFamily::chebyshev(),
          std::max(spec.highest_degree(), spec.flow_rate ? spec.degrees[0] + 1 : 0), power + 1};
}

std::vector<Polynomial> project(const Force& force, const std::vector<Element>& elements,
                                const Profiles& profiles) {
  std::vector<Series> powers_of_y;
  std::vector<Polynomial> projections(elements.size());
  for (std::size_t e = 0; e < elements.size(); ++e) {
    for (const Factor& test : elements[e].test) {
      const auto found = force[test.field].find(elements[e].wave);
      if (found == force[test.field].end()) continue;
      for (std::size_t power = 0; power < found->second.size(); ++power) {
        if (power == powers_of_y.size()) {
          Series monomial(power + 1);
          monomial.back() = 1;
          powers_of_y.push_back(profiles.family().from_powers(monomial));
        }
        const Rational integral = dot(profiles.functional(test.profile), powers_of_y[power]);
        projections[e] += found->second[power] * (test.scale->conjugate() * integral);
      }
    }
  }
  return projections;
}

}  // namespace

std::vector<Mode> Discretisation::occupied_waves() const {
  std::set<Mode> waves;
  for (const auto& [wave, members] : space.active) waves.insert(wave);
  for (const auto& [wave, shape] : spec.lift.shapes) waves.insert(wave);
  return {waves.begin(), waves.end()};
}

std::vector<double> Discretisation::norms() const {
  std::map<std::pair<Profiles::Id, Profiles::Id>, double> means;
  const auto mean_of = [&](const Factor& a, const Factor& b) {
    const auto [known, is_new] = means.try_emplace({a.profile, b.profile});
    if (is_new) known->second = to_double(dot(profiles.functional(a.profile), profiles.series(b.profile)));
    return known->second;
  };
  const auto rounded = [](const SharedNumber& number) {
    return std::complex(number->re().get_d(), number->im().get_d());
  };
  std::vector<double> values(space.unknowns.size());
  for (std::size_t e = 0; e < space.elements.size(); ++e) {
    if (space.shares[e].empty()) continue;
    double square = 0;
    for (const Factor& a : space.elements[e].trial) {
      for (const Factor& b : space.elements[e].trial) {
        if (a.field == b.field)
          square += (std::conj(rounded(a.scale)) * rounded(b.scale)).real() * mean_of(a, b);
      }
    }
    for (const Share& share : space.shares[e])
      values[share.unknown] += square * std::norm(rounded(share.factor));
  }
  for (double& value : values) value = std::sqrt(value);
  return values;
}

std::vector<std::pair<std::size_t, std::size_t>> Discretisation::cosine_sine_pairs() const {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t j = 1; j < space.unknowns.size(); ++j) {
    if (space.unknowns[j - 1].element == space.unknowns[j].element) pairs.emplace_back(j - 1, j);
  }
  return pairs;
}

Discretisation discretise(const Problem& problem, const std::vector<std::string>& symbolic, Rounding rounding,
                          std::size_t most_unknowns) {
  FlowSpec spec = resolve_flow(problem, symbolic, rounding);
  require_modest_size(problem, spec, most_unknowns);
  Profiles profiles = first_profiles(spec);
  std::vector<Element> elements;
  for (const Mode& wave : spec.waves)
    std::ranges::move(spec.kind().elements(spec, profiles, wave), std::back_inserter(elements));

  // A complex force leaves real flows possible only if the part that drives the flow is real.
  const Force excess = imaginary_excess(spec.force);
  const bool real = std::ranges::all_of(project(excess, elements, profiles), &Polynomial::is_zero);
  std::vector<std::size_t> named_axes = spec.periodic_axes;
  if (spec.harmonics > 0) named_axes.push_back(time_axis);
  if (!real) std::ranges::stable_sort(elements, {}, &Element::wave);  // The paper's order: u^-N to u^N.
  std::vector<Polynomial> forcing = project(spec.force, elements, profiles);
  for (Polynomial& projection : forcing) projection = projection * spec.force_sign;
  Space space = make_space(std::move(elements), profiles, spec.symmetries, real, named_axes);
  if (space.unknowns.empty() || space.unknowns.size() > most_unknowns) {
    throw InputError(space.unknowns.empty()
                         ? fmt::format("the truncation holds no field{}: enlarge it{}",
                                       spec.symmetries.empty() ? "" : " with these symmetries",
                                       spec.has_walls() ? ", or raise 'degree'" : "")
                         : fmt::format("the truncation has {} unknowns, and the limit is {}",
                                       space.unknowns.size(), most_unknowns),
                     problem.where("truncation"));
  }
  const bool real_force =
      std::ranges::all_of(excess, [](const ForceComponent& component) { return component.empty(); });
  Discretisation flow{std::move(spec), std::move(profiles), std::move(space), std::move(forcing), real_force};
  if (flow.spec.kind().check != nullptr) flow.spec.kind().check(flow);
  return flow;
}

}  // namespace triad
