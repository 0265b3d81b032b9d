#include "roots/tracking/start_system.hpp"

#include <cmath>
#include <numbers>

namespace triad {
namespace {

bool has_odd_bits(std::size_t bits) {
  return std::popcount(bits) % 2 == 1;
}

/// Bit g is set if generator g changes the monomial's sign.
unsigned character_of(const Monomial& monomial, const std::vector<SignFlip>& generators) {
  unsigned character = 0;
  for (std::size_t g = 0; g < generators.size(); ++g)
    character |= (is_odd_under(generators[g], monomial) ? 1U : 0U) << g;
  return character;
}

std::size_t take_last(std::vector<std::size_t>& list) {
  const std::size_t last = list.back();
  list.pop_back();
  return last;
}

}  // namespace

Integer bezout_number(const Equations& equations) {
  Integer product = 1;
  for (const Polynomial& polynomial : equations.polynomials) product *= polynomial.degree();
  return product;
}

std::optional<std::vector<StartSystem::Block>> StartSystem::decompose(
    const Equations& equations, const std::vector<SignFlip>& generators) {
  const std::size_t characters = std::size_t{1} << generators.size();
  std::vector<std::vector<std::size_t>> unknowns(characters);
  std::vector<std::vector<std::size_t>> quadratics(characters);
  std::vector<std::size_t> others;
  for (std::size_t j = 0; j < equations.unknowns; ++j) {
    // The reduction reverses the unknowns; this pairs each with its own equation, which saves pivoting.
    const std::size_t unknown = equations.unknowns - 1 - j;
    unknowns[character_of(Monomial::of(unknown), generators)].push_back(unknown);
    const unsigned character = character_of(equations.polynomials[j].terms()[0].monomial, generators);
    const bool quadratic = equations.polynomials[j].degree() == 2;
    if (!quadratic && character != 0) return std::nullopt;
    (quadratic ? quadratics[character] : others).push_back(j);
  }
  for (std::size_t character = 1; character < characters; ++character) {
    if (unknowns[character].size() != quadratics[character].size()) return std::nullopt;
  }
  std::vector<Block> blocks;
  while (!quadratics[0].empty()) {
    Block& block = blocks.emplace_back();
    std::vector<unsigned> span{0};
    std::vector<unsigned> candidates;
    for (unsigned character = 1; character < characters; ++character) candidates.push_back(character);
    std::ranges::stable_sort(candidates, std::greater(), [&](unsigned c) { return unknowns[c].size(); });
    for (const unsigned candidate : candidates) {
      if (!std::ranges::all_of(
              span, [&](unsigned c) { return c != candidate && !unknowns[c ^ candidate].empty(); }))
        continue;
      block.characters.push_back(candidate);
      for (std::size_t k = 0, size = span.size(); k < size; ++k) span.push_back(span[k] ^ candidate);
    }
    for (const unsigned character : span) {
      block.unknowns.push_back(take_last(unknowns[character]));
      block.equations.push_back(take_last(quadratics[character]));
    }
    block.roots = std::size_t{1} << span.size();
  }
  if (std::any_of(unknowns.begin() + 1, unknowns.end(), [](const auto& left) { return !left.empty(); }))
    return std::nullopt;
  for (const std::size_t j : others)
    blocks.push_back({{}, {take_last(unknowns[0])}, {j}, equations.polynomials[j].degree()});
  return blocks;
}

StartSystem::StartSystem(const Equations& equations, const std::vector<SignFlip>& symmetries)
    : blocks_(decompose(equations, {}).value()), polynomials_(equations.unknowns) {
  std::vector<SignFlip> generators;
  for (const SignFlip flip : symmetries) {
    constexpr std::size_t most_generators = 3;
    if (generators.size() == most_generators || std::ranges::count(group_, flip) > 0) continue;
    generators.push_back(flip);
    if (std::optional<std::vector<Block>> blocks = decompose(equations, generators)) {
      blocks_ = std::move(*blocks);
      for (std::size_t k = 0, size = group_.size(); k < size; ++k) group_.push_back(group_[k] ^ flip);
    } else {
      generators.pop_back();
    }
  }
  for (const Block& block : blocks_) {
    root_count_ *= block.roots;
    const std::size_t size = block.unknowns.size();
    if (size == 1) {
      polynomials_[block.equations[0]] =
          Polynomial::term(Monomial::of(block.unknowns[0], static_cast<unsigned>(block.roots))) - 1;
      continue;
    }
    for (std::size_t a = 0; a < size; ++a) {
      Polynomial& equation = polynomials_[block.equations[a]] = a == 0 ? -1 : 0;
      for (std::size_t b = 0; b < size; ++b) {
        equation += Polynomial::term(Monomial::of(block.unknowns[b]) * Monomial::of(block.unknowns[a ^ b]),
                                     fraction(1, size));
      }
    }
  }
}

std::size_t StartSystem::moved_root(const Block& block, std::size_t root, unsigned member) {
  std::size_t shift = 0;
  for (std::size_t bit = 0; bit < block.characters.size(); ++bit)
    shift |= (has_odd_bits(block.characters[bit] & member) ? 1U : 0U) << bit;
  if (shift == 0) return root;
  std::size_t moved = 0;
  for (std::size_t entry = 0; entry < block.unknowns.size(); ++entry)
    moved |= ((root >> entry) & 1U) << (entry ^ shift);
  return moved;
}

void StartSystem::append_if_first(std::size_t number, ComplexVector& points) const {
  for (unsigned member = 1; member < group_.size(); ++member) {
    std::size_t image = 0;
    std::size_t place = 1;
    for (const Block& block : blocks_) {
      image += place * moved_root(block, number / place % block.roots, member);
      place *= block.roots;
    }
    if (image < number) return;
  }
  const std::size_t first = points.size();
  points.resize(first + polynomials_.size());
  for (const Block& block : blocks_) {
    const std::size_t root = number % block.roots;
    number /= block.roots;
    const std::size_t size = block.unknowns.size();
    if (size == 1) {
      points[first + block.unknowns[0]] = std::polar(
          1.0, 2 * std::numbers::pi * static_cast<double>(root) / static_cast<double>(block.roots));
      continue;
    }
    for (std::size_t a = 0; a < size; ++a) {
      double sum = 0;
      for (std::size_t entry = 0; entry < size; ++entry)
        sum += has_odd_bits(a & entry) == (((root >> entry) & 1U) == 1) ? 1 : -1;
      points[first + block.unknowns[a]] = sum / std::sqrt(static_cast<double>(size));
    }
  }
}

}  // namespace triad
