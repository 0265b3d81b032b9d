#include "analysis/floating/symmetries.hpp"

#include <algorithm>
#include <set>

#include "flows/mirror.hpp"
#include "solve/tracking/sign_symmetry.hpp"

namespace triad {
namespace {

std::vector<StateSymmetry> symmetries_of_system(std::span<const Polynomial> rates) {
  std::vector<StateSymmetry> group;
  for (const SignFlip flip : sign_symmetries({rates.size(), {rates.begin(), rates.end()}, {}, {}})) {
    StateSymmetry symmetry;
    bool takes_rates_along = true;
    for (std::size_t j = 0; j < rates.size(); ++j) {
      const bool negated = flip != 0 && ((flip >> j) & 1U) != 0;
      symmetry.action.push_back({j, negated});
      takes_rates_along = takes_rates_along && (flip == 0 || rates[j].is_zero() ||
                                                is_odd_under(flip, rates[j].terms()[0].monomial) == negated);
    }
    if (takes_rates_along) group.push_back(std::move(symmetry));
  }
  return group;
}

/// Quarter periods. Along an axis where any shift keeps the flow, half periods, which states can have too.
std::vector<std::array<Rational, 4>> shifts_of(const Discretisation& flow) {
  const std::vector<Translation> uniform = uniform_directions(flow, true);
  std::vector<std::array<Rational, 4>> shifts(1);
  for (std::size_t axis = 0; axis < 4; ++axis) {
    if (std::ranges::all_of(flow.spec.waves, [&](const Mode& wave) { return wave.at(axis) == 0; })) continue;
    Translation along;
    along.at(axis) = 1;
    const long parts = std::ranges::count(uniform, along) > 0 ? 2 : 4;
    const std::size_t before = shifts.size();
    for (std::size_t k = 0; k < before * static_cast<std::size_t>(parts - 1); ++k) {
      std::array<Rational, 4> shift = shifts[k];
      shift.at(axis) += fraction(1, parts);
      shifts.push_back(std::move(shift));
    }
  }
  return shifts;
}

std::vector<StateSymmetry> symmetries_of_flow(const Discretisation& flow, const Budget& budget) {
  const std::vector<std::array<Rational, 4>> shifts = shifts_of(flow);
  std::vector<StateSymmetry> group;
  std::set<SignedPermutation> known;
  for (const Mirror& mirror : mirrors_of(flow.spec)) {
    if (!std::ranges::is_sorted(mirror.axes) || !std::ranges::is_sorted(mirror.fields)) continue;
    for (const std::array<Rational, 4>& shift : shifts) {
      budget.check();
      const Reflection reflection{mirror.flip, shift, mirror.signs, {}};
      if (broken_by(flow.spec, reflection)) continue;
      std::optional<SignedPermutation> action = action_on(flow.space, flow.profiles, reflection);
      if (action && known.insert(*action).second) group.push_back({std::move(*action), mirror.flip});
    }
  }
  return group;
}

}  // namespace

std::vector<StateSymmetry> symmetries_of(const FloatingModel& model, const Budget& budget) {
  return model.flow() != nullptr ? symmetries_of_flow(*model.flow(), budget)
                                 : symmetries_of_system(model.polynomials());
}

std::vector<StateSymmetry> symmetries_of(const Formulation& formulation, const Budget& budget) {
  std::vector<StateSymmetry> all = symmetries_of_system(formulation.system.polynomials);
  if (formulation.flow)
    std::ranges::move(symmetries_of_flow(*formulation.flow, budget), std::back_inserter(all));
  return all;
}

SignedPermutation composed(const SignedPermutation& first, const SignedPermutation& second) {
  SignedPermutation both;
  for (const auto& [unknown, negated] : first)
    both.push_back({second[unknown].unknown, second[unknown].negated != negated});
  return both;
}

}  // namespace triad
