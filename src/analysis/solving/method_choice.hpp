#pragma once

#include <functional>

#include "analysis/solving/states.hpp"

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

}  // namespace triad
