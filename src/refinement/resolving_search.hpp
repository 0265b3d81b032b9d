#pragma once

#include "roots/roots.hpp"
#include "triad/solve.hpp"

namespace triad {

/// Real states in floating point, from a search at a truncation that roughly resolves them.
struct ResolvedSearch {
  Problem problem;
  Result result;
  /// If a limit ended it, the result has the states so far.
  std::optional<LimitError> stopped;
};

/// Most states of a poor truncation are its own, and some of the flow's are missing from it. So the
/// truncation grows with the residuals of the first states found, before most of the work is spent.
[[nodiscard]] ResolvedSearch search_resolved(const Problem& problem, std::size_t most_unknowns,
                                             const Search& search);

}  // namespace triad
