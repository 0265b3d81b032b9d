#pragma once

#include <string>

#include "triad/sweep.hpp"

namespace triad {

/// A kind of event, with the reason if it is `other`.
struct Naming {
  EventKind kind = EventKind::other;
  std::string reason;
};

[[nodiscard]] inline Naming other_event(std::string reason) {
  return {EventKind::other, std::move(reason)};
}

/// No branch passes the value of a fold, so a pair that crosses just there is no event of its own.
[[nodiscard]] inline Naming fold_with_pair() {
  return {EventKind::fold, "the two branches also differ by an unstable pair of eigenvalues"};
}

/// What the real states look like about one with a zero eigenvalue.
enum class LocalShape {
  one_branch,
  crossing,
  touching,
  cusp,
  lone_state,
  degenerate,
  not_isolated,
  several_null_directions
};

/// Names every steady event, whether elimination, polishing or symmetry showed its shape. The multiplicity is
/// that of the state at its own value. For one branch or a crossing, its parity is what decides.
[[nodiscard]] Naming name_singular_state(LocalShape shape, std::size_t multiplicity = 2,
                                         std::size_t null_directions = 1);

}  // namespace triad
