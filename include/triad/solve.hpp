#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "triad/completeness.hpp"
#include "triad/options.hpp"
#include "triad/problem.hpp"
#include "triad/solution.hpp"

#pragma GCC visibility push(default)

namespace triad {

enum class Status {
  finite,  ///< Isolated solutions. With the grade `unproved`, those that were found.
  none,
  families,  ///< Finitely many real states up to translation.
  infinite,  ///< A set of complex solutions of positive dimension. Only isolated real ones may be listed.
  unknown    ///< The search stopped early, or had no count and found nothing, or signs of a curve.
};

/// These count certified solutions, so they are lower bounds if `unproved`. For `families`, only `real` is
/// set.
struct Count {
  std::size_t with_multiplicity = 0;
  std::size_t distinct = 0;
  std::size_t real = 0;
};

/// Levels between which a proof failed, so that real solutions may be missing there.
struct OpenRange {
  Measure measure = Measure::dissipation;
  double from = 0;
  double to = 0;
};

/// Why a search stopped.
enum class SearchEnd {
  starts,     ///< It made as many as the options asked for.
  saturated,  ///< A long run of starts, and at least half of all, brought no new state.
  effort,     ///< It did the work allowed by default, and more starts may well find more.
  limit       ///< Time or memory ran out, or it was interrupted.
};

struct SearchSummary {
  std::size_t starts = 0;
  /// Those that reached some root.
  std::size_t converged = 0;
  /// The number of the last start that brought a new state.
  std::size_t last_new = 0;
  SearchEnd end = SearchEnd::limit;
};

struct Result {
  Domain domain;
  std::vector<std::string> unknowns;
  Status status = Status::unknown;
  Completeness completeness = Completeness::unproved;
  /// The complex dimension, for `infinite`.
  int dimension = 0;
  Count count;
  /// The real ones by increasing energy, then the others if `all` is set or the force is not real.
  std::vector<Solution> solutions;
  std::vector<std::string> warnings;

  /// How it was made.
  Method method = Method::exact;
  int digits = 0;
  std::uint64_t seed = 0;
  std::size_t paths = 0;
  std::vector<std::uint32_t> primes;

  /// The grade of the list of all real solutions, of any size. Never weaker than `completeness`.
  Completeness real_completeness = Completeness::unproved;
  /// Set if the real list is proved complete up to a bound that the options gave, or only up to some bound.
  std::optional<Bound> complete_within;
  /// The bound that the options gave. `count.real` and the list hold only the real solutions within it.
  std::optional<Bound> listed_within;
  std::vector<OpenRange> open;
  /// Set if the real solutions come from a search.
  std::optional<SearchSummary> search;
};

/// Finds all solutions. At a limit it throws `LimitError`: a `Stopped<Result>`, with the solutions certified
/// so far, if the equations had been written by then. If a checkpoint or a certificate cannot be written,
/// this and the studies finish their work, and throw it in an `Unsaved`.
[[nodiscard]] Result solve(const Problem& problem, const SolveOptions& options = {});

/// Continues a solution of the model problem to the modes |k| <= last by the exact recurrence, which exists
/// if the solution and the force have modes of one sign only. Otherwise `InputError` gives the reason.
[[nodiscard]] std::vector<Coefficient> extend(const Problem& problem, const Solution& solution, int last,
                                              const Limits& limits = {});

}  // namespace triad

#pragma GCC visibility pop
