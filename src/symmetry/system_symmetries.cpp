// Permutations are found as a graph's automorphisms are, by individualisation and refinement (McKay and
// Piperno, Practical graph isomorphism II, 2014), with the signs of the coefficients ignored. The signs that
// go with a permutation then solve a linear system over two elements.

#include "symmetry/system_symmetries.hpp"

#include <algorithm>
#include <bitset>
#include <map>
#include <numeric>
#include <optional>

#include "support/partition.hpp"

namespace triad {
namespace {

constexpr std::size_t most_vertices = 1024;
/// Work is counted in visits of a term. This much takes under a second.
constexpr std::size_t most_work = 30'000'000;

/// Each vertex has a colour. The unknowns come first, then the equations, unless each shares its unknown's.
using Colours = std::vector<std::uint64_t>;
using Permutation = std::vector<std::size_t>;
/// A bit for each vertex, and then the right side of an equation.
using Signs = std::bitset<most_vertices + 1>;

/// The finaliser of SplitMix64, on two words.
std::uint64_t mixed(std::uint64_t a, std::uint64_t b) {
  std::uint64_t bits = a * 0x9E3779B97F4A7C15U + b + 1;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

Colours sorted(Colours colours) {
  std::ranges::sort(colours);
  return colours;
}

std::size_t distinct_in(const Colours& colours) {
  Colours all = sorted(colours);
  return static_cast<std::size_t>(std::unique(all.begin(), all.end()) - all.begin());
}

/// Linear equations over two elements, in echelon form.
class ParityEquations {
 public:
  explicit ParityEquations(std::size_t unknowns) : rows_(unknowns) {}

  /// Returns false if it contradicts those before.
  bool add(Signs row) {
    for (std::size_t j = 0; j < rows_.size() && row.any(); ++j) {
      if (!row[j]) continue;
      if (rows_[j].none()) {
        rows_[j] = row;
        return true;
      }
      row ^= rows_[j];
    }
    return row.none();
  }

  [[nodiscard]] bool is_free(std::size_t unknown) const { return rows_[unknown].none(); }

  /// Solves with these values of the free unknowns.
  [[nodiscard]] Signs solution(Signs values) const {
    values.set(most_vertices);
    for (std::size_t j = rows_.size(); j-- > 0;) {
      if (!is_free(j)) values[j] = (rows_[j] & values).count() % 2 == 1;
    }
    return values;
  }

 private:
  std::vector<Signs> rows_;
};

class AutomorphismSearch {
 public:
  AutomorphismSearch(std::span<const Polynomial> polynomials, std::size_t unknowns, bool are_rates,
                     const Budget& budget)
      : polynomials_(polynomials),
        unknowns_(unknowns),
        first_equation_(are_rates ? 0 : unknowns),
        budget_(budget) {
    std::map<Rational, std::uint64_t> sizes;
    for (const Polynomial& polynomial : polynomials) {
      for (const Term& term : polynomial.terms())
        term_colours_.push_back(sizes.emplace(abs(term.coefficient.re()), sizes.size()).first->second);
    }
  }

  std::vector<SignedPermutation> run() {
    Permutation identity(vertices());
    std::iota(identity.begin(), identity.end(), 0);
    const ParityEquations own = sign_equations(identity).value();
    for (std::size_t vertex = 0; vertex < vertices(); ++vertex) {
      if (own.is_free(vertex)) keep(identity, own.solution(Signs().set(vertex)));
    }
    if (!fix_base()) return generators_;
    // Each level adds to the group that fixes the vertices of the base before it.
    Partition orbits(vertices());
    for (std::size_t level = base_.size(); level-- > 0;) {
      for (std::size_t vertex = 0; vertex < vertices(); ++vertex) {
        if (path_[level][vertex] != path_[level][base_[level]] ||
            orbits.find(vertex) == orbits.find(base_[level]))
          continue;
        const std::optional<Permutation> found = complete(level + 1, singled_out(path_[level], vertex));
        for (std::size_t j = 0; found && j < vertices(); ++j) orbits.unite(j, (*found)[j]);
      }
    }
    return generators_;
  }

 private:
  [[nodiscard]] std::size_t vertices() const { return first_equation_ + polynomials_.size(); }

  /// Refines until vertices of one colour have the same surroundings.
  Colours refined(Colours colours) {
    for (std::size_t count = 0; work_ < most_work && count != distinct_in(colours);) {
      budget_.check();
      count = distinct_in(colours);
      work_ += term_colours_.size() + 4 * vertices();
      Colours next = colours;
      for (std::uint64_t& colour : next) colour = mixed(colour, 0);
      auto own = term_colours_.begin();
      for (std::size_t i = 0; i < polynomials_.size(); ++i) {
        for (const Term& term : polynomials_[i].terms()) {
          std::uint64_t colour = mixed(*own++, colours[first_equation_ + i]);
          for (const auto [j, exponent] : term.monomial.powers())
            colour += mixed(j < unknowns_ ? colours[j] : j, exponent);
          next[first_equation_ + i] += mixed(colour, 0);
          for (const auto [j, exponent] : term.monomial.powers()) {
            if (j < unknowns_) next[j] += mixed(colour, exponent);
          }
        }
      }
      colours = std::move(next);
    }
    return colours;
  }

  Colours singled_out(Colours colours, std::size_t vertex) {
    colours[vertex] = mixed(colours[vertex], most_vertices);
    return refined(std::move(colours));
  }

  /// Singles out vertices until all differ. Returns whether the work allowed that.
  bool fix_base() {
    Colours kinds(vertices());
    std::fill_n(kinds.begin(), unknowns_, 1);
    path_ = {refined(std::move(kinds))};
    for (std::size_t vertex = 0; vertex < vertices() && work_ < most_work; ++vertex) {
      if (std::ranges::count(path_.back(), path_.back()[vertex]) > 1)
        path_.push_back(singled_out(path_.back(), base_.emplace_back(vertex)));
    }
    return work_ < most_work;
  }

  /// Finds and keeps a symmetry that takes the colours of a level to these.
  std::optional<Permutation> complete(std::size_t level, const Colours& colours) {
    if (work_ >= most_work || sorted(colours) != sorted(path_[level])) return std::nullopt;
    if (level < base_.size()) {
      for (std::size_t vertex = 0; vertex < vertices(); ++vertex) {
        if (colours[vertex] != path_[level][base_[level]]) continue;
        if (std::optional<Permutation> found = complete(level + 1, singled_out(colours, vertex)))
          return found;
      }
      return std::nullopt;
    }
    Permutation images;
    for (const std::uint64_t colour : path_[level])
      images.push_back(static_cast<std::size_t>(std::ranges::find(colours, colour) - colours.begin()));
    work_ += (term_colours_.size() + vertices()) * (20 + vertices() / 8);
    const std::optional<ParityEquations> equations = sign_equations(images);
    if (!equations) return std::nullopt;
    keep(images, equations->solution({}));
    return images;
  }

  /// Returns equations for the signs with which a permutation keeps the polynomials, or nothing if none do.
  [[nodiscard]] std::optional<ParityEquations> sign_equations(const Permutation& images) const {
    ParityEquations equations(vertices());
    for (std::size_t j = 0; j < vertices(); ++j) {
      if ((images[j] < unknowns_) != (j < unknowns_)) return std::nullopt;
    }
    for (std::size_t i = 0; i < polynomials_.size(); ++i) {
      const Polynomial& target = polynomials_[images[first_equation_ + i] - first_equation_];
      if (target.terms().size() != polynomials_[i].terms().size()) return std::nullopt;
      for (const auto& [monomial, coefficient] : polynomials_[i].terms()) {
        Signs row = Signs().set(first_equation_ + i);
        std::vector<Power> powers;
        for (const auto [j, exponent] : monomial.powers()) {
          powers.push_back({j < unknowns_ ? static_cast<std::uint32_t>(images[j]) : j, exponent});
          if (j < unknowns_ && exponent % 2 == 1) row.flip(j);
        }
        const Gaussian image = target.coefficient(Monomial(std::move(powers)));
        if (image != coefficient && image != -coefficient) return std::nullopt;
        if (!equations.add(row.set(most_vertices, image != coefficient))) return std::nullopt;
      }
    }
    return equations;
  }

  void keep(const Permutation& images, const Signs& signs) {
    SignedPermutation action;
    bool moves = false;
    for (std::size_t j = 0; j < unknowns_; ++j) {
      action.push_back({images[j], signs[j]});
      moves = moves || images[j] != j || signs[j];
    }
    if (moves) generators_.push_back(std::move(action));
  }

  std::span<const Polynomial> polynomials_;
  std::size_t unknowns_;
  std::size_t first_equation_;
  const Budget& budget_;
  std::vector<std::uint64_t> term_colours_;
  /// The vertices that were singled out, and the colours before the first and after each.
  std::vector<std::size_t> base_;
  std::vector<Colours> path_;
  std::size_t work_ = 0;
  std::vector<SignedPermutation> generators_;
};

}  // namespace

std::vector<SignedPermutation> symmetry_generators(std::span<const Polynomial> polynomials,
                                                   std::size_t unknowns, bool are_rates,
                                                   const Budget& budget) {
  if ((are_rates ? 0 : unknowns) + polynomials.size() > most_vertices) return {};
  return AutomorphismSearch(polynomials, unknowns, are_rates, budget).run();
}

}  // namespace triad
