#include "dynamics/steady_states.hpp"

#include "search/multistart.hpp"

namespace triad {

std::vector<Vector> some_steady_states(const Dynamics& dynamics, std::uint64_t seed, const Budget& budget) {
  // The starts take a few seconds at most.
  const std::size_t size = dynamics.model().size();
  const std::size_t starts = size <= 50 ? 200 : size <= 200 ? 48 : size <= 1000 ? 12 : 1;
  SolveOptions options;
  options.seed = seed;
  const Budget quiet = budget.quiet();
  const Search search{options, quiet};
  Multistart multistart(dynamics.problem(), starts, search, {.is_floating = true});
  while (multistart.advance()) continue;
  std::vector<Vector> states;
  for (const FoundState& find : multistart.finds()) {
    if (find.standing != FoundState::Standing::doubtful) states.push_back(find.point);
  }
  return states;
}

bool is_steady(const Dynamics& dynamics, const Vector& state) {
  // Its rates are compared with those of a state that is a little off.
  const MovingFrame frame(*dynamics.rates(), dynamics.model().rotations(), dynamics.metric());
  const Vector rates = frame.values(state);
  return dynamics.metric().length(rates) <=
         1e-4 * dynamics.metric().length(frame.values(1.01 * state) - rates);
}

std::vector<Solution> describe_copies(const Dynamics& dynamics, std::span<const Vector> states,
                                      const Budget& budget) {
  const FloatingModel& model = dynamics.model();
  const std::vector<StateSymmetry> symmetries =
      model.flow() == nullptr ? model.symmetries(budget) : std::vector<StateSymmetry>(1);
  std::vector<Vector> copies;
  std::vector<Solution> solutions;
  for (const Vector& state : states) {
    for (const StateSymmetry& symmetry : symmetries) {
      const Vector copy = symmetry.image(state);
      if (std::ranges::any_of(copies, [&](const Vector& known) {
            return model.distance(known, copy) < tolerance::same_state;
          }))
        continue;
      solutions.push_back(model.describe(copies.emplace_back(copy)));
    }
  }
  return solutions;
}

}  // namespace triad
