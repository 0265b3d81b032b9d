#pragma once

#include "roots/roots.hpp"
#include "singular/backend.hpp"

namespace triad {

/// All complex roots, by the route that the options choose. A limit is reported in the result, not thrown.
[[nodiscard]] RootSet find_roots(const Equations& equations, const Search& search);
/// One system that the reduction could not simplify, by the route that the options choose.
[[nodiscard]] RootSet solve_block(const Equations& equations, const Search& search);

/// Starts from a reduced basis of `over_rationals(equations)`, and gives the grade `proved`.
[[nodiscard]] RootSet exact_route(const Equations& equations, const Basis& basis, const Budget& budget);
/// Counts and tracks side by side. `Method::automatic` also makes a short attempt over Q.
[[nodiscard]] RootSet counted_route(const Equations& equations, const Search& search);

/// Up to so many paths, `auto` counts in earnest.
constexpr unsigned long easily_counted_paths = 1UL << 12U;
/// Up to so many paths a count often comes, and `auto` tracks them all.
constexpr unsigned long countable_paths = 1UL << 14U;

[[nodiscard]] LimitError too_many_paths(std::size_t unknowns, const Integer& paths);
/// Whether the options leave the route to `auto`, and real solutions would do. A dear count is then not
/// awaited.
[[nodiscard]] bool seeks_cheap_grade(const Equations& equations, const SolveOptions& options);
/// Whether, besides, tracking every path would take more than a few seconds.
[[nodiscard]] bool prefers_search(const Equations& equations, const SolveOptions& options);
/// Gives notice of a long search. Returns the error to raise if there are too many paths to track at all.
[[nodiscard]] std::optional<LimitError> announce_size(const Equations& equations, const Budget& budget);

}  // namespace triad
