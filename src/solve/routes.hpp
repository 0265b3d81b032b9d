#pragma once

#include "singular/backend.hpp"
#include "solve/roots.hpp"

namespace triad {

/// One system that the reduction could not simplify, by the route that the options choose.
[[nodiscard]] RootSet solve_block(const Equations& equations, const Search& search);

/// The routes that start from a reduced basis of `over_rationals(equations)`, and give the grade `proved`.
[[nodiscard]] RootSet exact_route(const Equations& equations, const Basis& basis, const Budget& budget);
[[nodiscard]] RootSet eigen_route(const Equations& equations, const Basis& basis, const Budget& budget);
/// Counting and tracking side by side; for `Method::automatic`, also a short attempt over Q.
[[nodiscard]] RootSet counted_route(const Equations& equations, const Search& search);
[[nodiscard]] RootSet numerical_route(const Equations& equations, const Search& search);

[[nodiscard]] LimitError too_many_paths(std::size_t unknowns, const Integer& paths);
/// Whether tracking would take from minutes to days for what is as a rule a mere lower bound, and the options
/// ask neither for it nor for complex roots.
[[nodiscard]] bool prefers_search(const Equations& equations, const SolveOptions& options);
/// Gives notice of a long search. Returns the error to raise if there are too many paths to track at all.
[[nodiscard]] std::optional<LimitError> announce_size(const Equations& equations, const Budget& budget);

}  // namespace triad
