#pragma once

#include <functional>

#include "states/states.hpp"

namespace triad {

/// What `auto` has learnt at other values of a parameter, so that it does not try in vain at each.
struct Experience {
  bool count_failed = false;
  std::size_t failed_proofs = 0;
};

/// The states by the method of the options, within their bound. `count` runs a route through the complex
/// roots. `auto` finds real states first, and then buys the strongest grade that is cheap.
[[nodiscard]] States states_by_method(const Formulation& formulation, bool travelling, const Search& search,
                                      const std::function<States()>& count, Experience& experience);

/// Throws `InputError` for options out of range.
void check_options(const SolveOptions& options);
/// Writes the polynomials too, unless the method has no use for them.
[[nodiscard]] Formulation formulate_for(const Problem& problem, const SolveOptions& options,
                                        const Budget& budget);

}  // namespace triad
