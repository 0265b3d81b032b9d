#include "branches/event_kind.hpp"

namespace triad {

Naming name_singular_state(LocalShape shape, std::size_t multiplicity, std::size_t null_directions) {
  switch (shape) {
    case LocalShape::one_branch:
      if (multiplicity % 2 == 0) return {EventKind::fold, {}};
      return other_event("the branch has a vertical tangent, and does not turn back");
    case LocalShape::crossing:
      // The multiplicity is the sum of the orders of the parameter along the two branches, and a branch turns
      // back if its order is even. With one null direction, one of the orders is 1.
      if (multiplicity % 2 == 1) return {EventKind::pitchfork, {}};
      if (multiplicity == 2 || null_directions == 1) return {EventKind::transcritical, {}};
      return other_event("two branches meet, and both may turn back");
    case LocalShape::touching:
      return other_event("two branches touch, and do not cross");
    case LocalShape::cusp:
      return other_event("two branches end in a cusp");
    case LocalShape::lone_state:
      return other_event("a state exists at this value alone");
    case LocalShape::degenerate:
      return other_event("the branches meet in a degenerate point");
    case LocalShape::not_isolated:
      return other_event("the states at this value do not seem to be isolated");
    case LocalShape::several_null_directions:
      break;
  }
  return other_event("several eigenvalues vanish together");
}

}  // namespace triad
