#include <fmt/format.h>

#include <memory>

#include "roots/exact/rational_values.hpp"
#include "roots/routes/reduction.hpp"
#include "roots/routes/routes.hpp"

namespace triad {
namespace {

constexpr std::size_t most_listed_roots = 2'000'000;

/// What the roots of a reduced system share.
struct Assembly {
  std::vector<Polynomial> originals;
  std::vector<std::vector<Root>> blocks;

  /// The roots, one per block, that the mixed-radix digits of `number` select.
  [[nodiscard]] std::vector<RootOfBlock> parts(std::size_t number) const {
    std::vector<RootOfBlock> chosen;
    for (const std::vector<Root>& block : blocks) {
      chosen.push_back({&block[number % block.size()], block});
      number /= block.size();
    }
    return chosen;
  }

  /// Each of the parts must have an estimate.
  [[nodiscard]] std::vector<std::complex<double>> estimate(std::size_t number) const {
    Point inner;
    for (const RootOfBlock& part : parts(number)) {
      for (const std::complex<double> value : part.root->estimate()) inner.emplace_back(Ball(value, 64));
    }
    std::vector<std::complex<double>> point;
    for (const Enclosure& value : evaluate_all(originals, inner))
      point.push_back(value.ball(64).approximation());
    return point;
  }
};

void assemble_roots(Assembly parts, bool rational, RootSet& result) {
  const auto assembly = std::make_shared<const Assembly>(std::move(parts));
  Integer count = 1;
  Integer with_multiplicity = 1;
  for (const std::vector<Root>& block : assembly->blocks) {
    count *= block.size();
    with_multiplicity *= total_multiplicity(block);
  }
  if (count > most_listed_roots) {
    result.stopped.emplace(
        Limit::size, fmt::format("the system has {} solutions, more than the {} that can be listed; it falls "
                                 "into {} independent parts, which can be solved one by one",
                                 count.get_str(), most_listed_roots, assembly->blocks.size()));
    return;
  }
  if (!with_multiplicity.fits_slong_p()) {
    result.stopped.emplace(
        Limit::size,
        fmt::format("the system has {} solutions with multiplicity, more than a result can hold; "
                    "'triad solvable' counts without a limit",
                    with_multiplicity.get_str()));
    return;
  }
  for (std::size_t number = 0; number < count; ++number) {
    Root root{1, rational, [assembly, number](Precision precision) {
                return values_at_roots(assembly->originals, assembly->parts(number), precision);
              }};
    root.estimate = [assembly, number] { return assembly->estimate(number); };
    for (const RootOfBlock& part : assembly->parts(number)) {
      if (!part.root->estimate) root.estimate = nullptr;
      root.multiplicity *= part.root->multiplicity;
      root.real = root.real && part.root->real;
    }
    result.roots.push_back(std::move(root));
  }
}

RootSet find_roots_or_throw(const Equations& equations, const Search& search) {
  RootSet result{.dimension = 0, .completeness = Completeness::proved};
  if (search.options.method == Method::eigen) result.method = Method::eigen;
  Reduction reduction = reduce(equations, search.budget);
  if (reduction.inconsistent) {
    result.dimension = -1;
    return result;
  }
  Assembly assembly{std::move(reduction.originals), {}};
  for (Equations& block : reduction.blocks) {
    block.from_square = equations.is_square();
    Search own{search.options, search.budget, search.checkpoint};
    if (search.preview && &block == &reduction.blocks.back()) {
      own.preview = [&](std::vector<Root> roots) {
        Assembly early = assembly;
        early.blocks.push_back(std::move(roots));
        RootSet known;
        assemble_roots(std::move(early), equations.is_real(), known);
        search.preview(std::move(known.roots));
      };
    }
    RootSet found = solve_block(block, own);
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
