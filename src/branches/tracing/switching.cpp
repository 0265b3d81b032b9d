// The branches that leave an event of a problem of any size.
#include <algorithm>

#include "branches/tracing/sampled_branches.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {

void SampledBranches::switch_at(const Crossing& crossing, BranchEvent& event) const {
  const Vector& origin = event.place.point;
  const Isotropy isotropy(model_.group(), origin, tolerance::roughly_symmetric);
  const Vector state = state_of(origin);

  std::vector<Vector> directions;
  bool bears_family = false;
  if (crossing.frequency == 0) {
    std::vector<Vector> null = model_.null_vectors(state, origin.back(), crossing.count);
    bears_family = null.size() == 2 && isotropy.translates(null[0]);
    directions = isotropy.branching_directions(std::move(null));
    // Translations take any of its directions to any other.
    if (bears_family) directions.resize(1);
  } else if (model_.group().has_translations()) {
    const std::vector<CriticalMode> critical = oscillating_modes(model_.eigenvalues(state, origin.back()));
    for (const CriticalMode& mode : critical) {
      for (const auto& [vector, travels] : isotropy.oscillations(model_.modes(state, origin.back(), mode))) {
        if (travels) directions.emplace_back(vector.real());
      }
    }
  }

  for (const Vector& direction : directions)
    std::ranges::move(births_along(*this, origin, point_of(direction, 0), crossing.heading),
                      std::back_inserter(event.births));

  if (bears_family && event.births.size() == 2) {
    event.naming = name_singular_state(LocalShape::crossing, 3);
    event.place.parameter_error = crossing.zero.uncertainty;
    event.is_second_hand = false;
  }
  event.hides_branches = event.births.empty() && (crossing.frequency == 0 || !directions.empty());
}

/// The branch of more symmetry passes through the turn, and on its far side is the only one.
void SampledBranches::find_joined_branch(BranchEvent& event) const {
  const Vector state = Isotropy(model_.group(), event.place.point, tolerance::roughly_symmetric).state();
  const double value = event.place.parameter();
  for (const double arc : {tolerance::switching_arc, tolerance::switching_arc / 30}) {
    for (const double side : {1, -1}) {
      const Vector guess = point_of(state, value + side * arc * metric().parameter_size(value));
      if (const std::optional<ArcPoint> start = curve_.start(guess, side))
        event.births.push_back({this, {*start}, {}});
    }
    if (event.births.size() == 2) break;
  }
  event.hides_branches = event.births.empty();
}

}  // namespace triad
