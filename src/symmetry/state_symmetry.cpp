#include "symmetry/state_symmetry.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "flows/mirror.hpp"
#include "symmetry/system_symmetries.hpp"
#include "symmetry/translations.hpp"

namespace triad {
namespace {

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

}  // namespace

std::optional<std::vector<StateSymmetry>> generated_group(std::span<const SignedPermutation> generators,
                                                          std::size_t unknowns, std::size_t most) {
  std::vector<StateSymmetry> group(1);
  for (std::size_t j = 0; j < unknowns; ++j) group[0].action.push_back({j, false});
  std::set<SignedPermutation> known{group[0].action};
  for (std::size_t k = 0; k < group.size(); ++k) {
    for (const SignedPermutation& generator : generators) {
      SignedPermutation product = composed(group[k].action, generator);
      if (known.insert(product).second) group.push_back({std::move(product)});
    }
    if (group.size() > most) return std::nullopt;
  }
  return group;
}

std::vector<StateSymmetry> symmetries_of_system(std::span<const Polynomial> polynomials, bool are_rates,
                                                const Budget& budget) {
  const std::size_t unknowns = polynomials.size();
  const std::size_t most = std::clamp<std::size_t>(100'000 / std::max<std::size_t>(unknowns, 1), 64, 400);
  std::vector<SignedPermutation> taken;
  std::vector<StateSymmetry> group = generated_group(taken, unknowns, most).value();
  for (SignedPermutation& generator : symmetry_generators(polynomials, unknowns, are_rates, budget)) {
    budget.check();
    taken.push_back(std::move(generator));
    std::optional<std::vector<StateSymmetry>> larger = generated_group(taken, unknowns, most);
    if (larger) group = std::move(*larger);
    if (!larger) taken.pop_back();
  }
  return group;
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
      if (!action || !known.insert(*action).second) continue;
      group.push_back({std::move(*action), mirror.flip, {}, mirror.signs});
      std::ranges::transform(shift, group.back().shift.begin(), to_double);
    }
  }
  return group;
}

std::vector<StateSymmetry> symmetries_of(const Formulation& formulation, const Budget& budget) {
  std::vector<StateSymmetry> all =
      symmetries_of_system(formulation.system.polynomials, formulation.has_rates, budget);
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
