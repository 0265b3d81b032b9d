#include "roots/tracking/sign_symmetry.hpp"

namespace triad {

bool is_odd_under(SignFlip flip, const Monomial& monomial) {
  unsigned flipped = 0;
  for (const auto [variable, exponent] : monomial.powers()) {
    if (variable < most_flipped_unknowns) flipped += ((flip >> variable) & 1U) * exponent;
  }
  return flipped % 2 == 1;
}

std::vector<std::vector<bool>> sign_generators(std::span<const Polynomial> polynomials,
                                               std::size_t unknowns) {
  // Linear algebra over two elements: each pair of terms of a polynomial cuts the space of flips.
  std::vector<std::vector<bool>> generators(unknowns, std::vector<bool>(unknowns));
  for (std::size_t j = 0; j < unknowns; ++j) generators[j][j] = true;
  for (const Polynomial& polynomial : polynomials) {
    for (const Term& term : polynomial.terms()) {
      const auto breaks = [&](const std::vector<bool>& flip) {
        unsigned flipped = 0;
        for (const Monomial* monomial : {&term.monomial, &polynomial.terms()[0].monomial}) {
          for (const auto [variable, exponent] : monomial->powers())
            flipped += variable < unknowns && flip[variable] ? exponent : 0;
        }
        return flipped % 2 == 1;
      };
      const auto first = std::ranges::find_if(generators, breaks);
      if (first == generators.end()) continue;
      // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the original is changed below.
      const std::vector<bool> removed = *first;
      generators.erase(first);
      for (std::vector<bool>& generator : generators) {
        if (breaks(generator))
          std::transform(generator.begin(), generator.end(), removed.begin(), generator.begin(),
                         std::not_equal_to());
      }
    }
  }
  return generators;
}

std::vector<SignFlip> sign_symmetries(const Equations& equations) {
  constexpr std::size_t most_generators = 6;
  std::vector<SignFlip> group{0};
  if (equations.unknowns > most_flipped_unknowns) return group;
  for (const std::vector<bool>& generator : sign_generators(equations.polynomials, equations.unknowns)) {
    if (group.size() >> most_generators > 0) break;
    SignFlip flip = 0;
    for (std::size_t j = 0; j < generator.size(); ++j) flip |= static_cast<SignFlip>(generator[j]) << j;
    for (std::size_t k = 0, size = group.size(); k < size; ++k) group.push_back(group[k] ^ flip);
  }
  return group;
}

}  // namespace triad
