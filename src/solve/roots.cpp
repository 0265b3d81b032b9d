#include "solve/roots.hpp"

#include <fmt/core.h>

#include <memory>

#include "solve/reduction.hpp"
#include "solve/routes.hpp"

namespace triad {
namespace {

constexpr std::size_t most_listed_roots = 2'000'000;

/// What the roots of a reduced system share.
struct Assembly {
  std::vector<Polynomial> originals;
  std::vector<std::vector<Root>> blocks;

  /// The roots, one per block, that the mixed-radix digits of `number` select.
  [[nodiscard]] std::vector<const Root*> parts(std::size_t number) const {
    std::vector<const Root*> chosen;
    for (const std::vector<Root>& block : blocks) {
      chosen.push_back(&block[number % block.size()]);
      number /= block.size();
    }
    return chosen;
  }

  [[nodiscard]] Point enclose(std::size_t number, Precision precision) const {
    Point reduced;
    for (const Root* part : parts(number))
      std::ranges::move(part->enclose(precision), std::back_inserter(reduced));
    return evaluate_all(originals, reduced);
  }
};

void assemble_roots(Assembly parts, bool rational, RootSet& result) {
  const auto assembly = std::make_shared<const Assembly>(std::move(parts));
  Integer count = 1;
  for (const std::vector<Root>& block : assembly->blocks) count *= block.size();
  if (count > most_listed_roots) {
    result.stopped.emplace(
        Limit::size, fmt::format("the system has {} solutions, more than the {} that can be listed; it falls "
                                 "into {} independent parts, which can be solved one by one",
                                 count.get_str(), most_listed_roots, assembly->blocks.size()));
    return;
  }
  for (std::size_t number = 0; number < count; ++number) {
    Root root{1, rational,
              [assembly, number](Precision precision) { return assembly->enclose(number, precision); }};
    for (const Root* part : assembly->parts(number)) {
      root.multiplicity *= part->multiplicity;
      root.real = root.real && part->real;
    }
    result.roots.push_back(std::move(root));
  }
}

RootSet find_roots_or_throw(const Equations& equations, const Search& search) {
  RootSet result;
  result.completeness = Completeness::proved;
  result.dimension = 0;
  if (search.options.method == Method::eigen) result.method = Method::eigen;
  Reduction reduction = reduce(equations, search.budget);
  if (reduction.inconsistent) {
    result.dimension = -1;
    return result;
  }
  Assembly assembly{std::move(reduction.originals), {}};
  for (const Equations& block : reduction.blocks) {
    RootSet found = solve_block(block, search);
    if (found.dimension == -1) return found;
    result.merge_record(found);
    result.dimension = result.dimension && found.dimension
                           ? std::optional(*result.dimension + *found.dimension)
                           : std::nullopt;
    assembly.blocks.push_back(std::move(found.roots));
  }
  assemble_roots(std::move(assembly), equations.is_real(), result);
  return result;
}

}  // namespace

std::size_t RootSet::with_multiplicity() const {
  std::size_t count = 0;
  for (const Root& root : roots) count += root.multiplicity;
  return count;
}

void RootSet::merge_record(const RootSet& other) {
  completeness = std::min(completeness, other.completeness);
  method = std::max(method, other.method);
  paths += other.paths;
  hints_at_curves = hints_at_curves || other.hints_at_curves;
  for (const std::uint32_t prime : other.primes) {
    if (std::ranges::find(primes, prime) == primes.end()) primes.push_back(prime);
  }
  warnings.insert(warnings.end(), other.warnings.begin(), other.warnings.end());
  if (!stopped) stopped = other.stopped;
}

RootSet find_roots(const Equations& equations, const Search& search) {
  RootSet result;
  try {
    result = find_roots_or_throw(equations, search);
  } catch (const LimitError& error) {
    result.stopped = error;
  }
  if (result.stopped) result.completeness = Completeness::unproved;
  return result;
}

}  // namespace triad
