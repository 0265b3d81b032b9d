#include "algebra/monomial_ideal.hpp"

#include <algorithm>
#include <map>

#include "support/partition.hpp"

namespace triad {
namespace {

/// Lists that share no variable.
std::vector<std::vector<Monomial>> independent_generators(const std::vector<Monomial>& generators) {
  Partition linked(generators.size());
  std::map<std::size_t, std::size_t> first_user;
  for (std::size_t k = 0; k < generators.size(); ++k) {
    for (const Power power : generators[k].powers())
      linked.unite(k, first_user.try_emplace(power.variable, k).first->second);
  }
  std::vector<std::vector<Monomial>> lists;
  for (const std::vector<std::size_t>& set : linked.sets()) {
    std::vector<Monomial>& list = lists.emplace_back();
    for (const std::size_t k : set) list.push_back(generators[k]);
  }
  return lists;
}

/// A tie goes to the middle one, which splits a chain of generators in halves.
std::size_t commonest_variable(const std::vector<Monomial>& generators) {
  std::map<std::size_t, std::size_t> uses;
  for (const Monomial& generator : generators) {
    for (const Power power : generator.powers()) ++uses[power.variable];
  }
  std::map<std::size_t, std::vector<std::size_t>> by_uses;
  for (const auto& [variable, count] : uses) by_uses[count].push_back(variable);
  const std::vector<std::size_t>& commonest = by_uses.rbegin()->second;
  return commonest[commonest.size() / 2];
}

/// Between two exponents that the generators give a variable, the monomials outside the ideal are the same in
/// the other variables. Only the slabs of the highest dimension add to the degree.
MonomialLocus locus_by_slabs(const std::vector<Monomial>& generators) {
  const std::size_t variable = commonest_variable(generators);
  std::map<unsigned, std::vector<Monomial>> levels{{0, {}}};
  for (const Monomial& generator : generators) {
    const unsigned exponent = generator.exponent(variable);
    levels[exponent].push_back(generator / Monomial::of(variable, exponent));
  }
  std::map<std::size_t, Integer> degrees;
  std::vector<Monomial> section;
  for (auto level = levels.begin(); level != levels.end();) {
    const auto& [exponent, added] = *level++;
    std::erase_if(section, [&added = added](const Monomial& old) {
      return std::ranges::any_of(added, [&](const Monomial& divisor) { return divisor.divides(old); });
    });
    section.insert(section.end(), added.begin(), added.end());
    const std::optional<MonomialLocus> slab = locus_of(section);
    if (!slab) break;
    if (level == levels.end()) {
      degrees[slab->codimension] += slab->degree;
    } else {
      degrees[slab->codimension + 1] += slab->degree * (level->first - exponent);
    }
  }
  return {degrees.begin()->first, degrees.begin()->second};
}

}  // namespace

std::optional<MonomialLocus> locus_of(const std::vector<Monomial>& generators) {
  if (std::ranges::count(generators, Monomial()) > 0) return std::nullopt;
  MonomialLocus whole;
  for (const std::vector<Monomial>& list : independent_generators(generators)) {
    const MonomialLocus part = list.size() == 1 ? MonomialLocus{1, list[0].degree()} : locus_by_slabs(list);
    whole.codimension += part.codimension;
    whole.degree *= part.degree;
  }
  return whole;
}

}  // namespace triad
