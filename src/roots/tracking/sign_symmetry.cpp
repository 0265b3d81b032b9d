#include "roots/tracking/sign_symmetry.hpp"

namespace triad {

bool is_odd_under(SignFlip flip, const Monomial& monomial) {
  unsigned flipped = 0;
  for (const auto [variable, exponent] : monomial.powers()) {
    if (variable < most_flipped_unknowns) flipped += ((flip >> variable) & 1U) * exponent;
  }
  return flipped % 2 == 1;
}

std::vector<SignFlip> sign_symmetries(const Equations& equations) {
  std::vector<SignFlip> group{0};
  if (equations.unknowns > most_flipped_unknowns) return group;
  // Linear algebra over two elements: each pair of terms of an equation cuts the space of flips.
  std::vector<SignFlip> generators;
  for (std::size_t j = 0; j < equations.unknowns; ++j) generators.push_back(SignFlip{1} << j);
  for (const Polynomial& polynomial : equations.polynomials) {
    for (const Term& term : polynomial.terms()) {
      const auto breaks = [&](SignFlip flip) {
        return is_odd_under(flip, term.monomial) != is_odd_under(flip, polynomial.terms()[0].monomial);
      };
      const auto first = std::ranges::find_if(generators, breaks);
      if (first == generators.end()) continue;
      const SignFlip removed = *first;
      generators.erase(first);
      for (SignFlip& generator : generators) generator ^= breaks(generator) ? removed : 0;
    }
  }
  constexpr std::size_t most_generators = 6;
  generators.resize(std::min(generators.size(), most_generators));
  for (const SignFlip generator : generators) {
    for (std::size_t k = 0, size = group.size(); k < size; ++k) group.push_back(group[k] ^ generator);
  }
  return group;
}

}  // namespace triad
