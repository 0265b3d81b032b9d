#pragma once

#include "models/model.hpp"

// Curves that lead from one state to others, by adding a linear term to the rates.
namespace triad {

/// A state of a smaller truncation among the unknowns of a larger one.
struct Embedded {
  Vector point;
  /// This marks the unknowns that the smaller truncation lacks.
  std::vector<char> is_new;
};

/// Marks the `larger` names that are missing from the `smaller` ones.
[[nodiscard]] std::vector<char> new_names(const std::vector<std::string>& smaller,
                                          const std::vector<std::string>& larger);

/// The state that it becomes as a damping that holds the new unknowns at zero is taken away. The curve may
/// turn back, and end on another state of the smaller truncation; nothing is found then.
[[nodiscard]] NewtonResult release_new_modes(const FloatingModel& model, const System& rates,
                                             const Embedded& state, const Budget& budget);

/// The same state at the larger truncation, as far as can be told. A few Newton steps serve if they hardly
/// change it. Otherwise the new modes are released, and if that fails, any state that is not far will do.
[[nodiscard]] NewtonResult carry(const FloatingModel& model, const Embedded& state, const Budget& budget,
                                 bool may_release = true);

struct StartOutcome {
  std::vector<NewtonResult> roots;
  std::size_t jacobians = 0;
};

/// Follows a state as its damping grows, for a positive `side`, or fades. Past a fold, the branch can return
/// to the problem's own damping at other states.
[[nodiscard]] StartOutcome follow_damping(const FloatingModel& model, const System& rates,
                                          const std::vector<Jacobian::Entry>& damping, const Vector& state,
                                          double side, const Budget& budget);

}  // namespace triad
