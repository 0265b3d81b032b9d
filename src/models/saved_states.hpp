#pragma once

#include "models/model.hpp"
#include "triad/solve.hpp"

namespace triad {

/// A result that a user hands back, read for one problem. Every command that takes one reads it here.
class SavedStates {
 public:
  /// Throws `InputError` if the states cannot be of this problem, at any truncation and parameters.
  SavedStates(const Problem& problem, Result saved, const Budget& budget);

  /// Its variables or fields are in the problem's order.
  [[nodiscard]] const Result& result() const { return result_; }
  /// The problem at their truncation, or at the least one of its usual shape that holds that.
  [[nodiscard]] const Problem& at_their_truncation() const { return resized_; }
  /// That, or the problem as it was given if it has no fewer unknowns.
  [[nodiscard]] const Problem& at_larger_truncation() const;

  /// Throws `InputError` unless each real state solves the problem at their truncation. The result keeps its
  /// grade only if it has all the unknowns there.
  void require_solutions();
  /// The state of a model, at any truncation and parameters, that a saved one leads to. It is carried to more
  /// modes as the rungs of a refinement are, and cut to fewer. Warnings tell of a guess that was no solution.
  /// Throws `InputError` if the position holds no real solution.
  [[nodiscard]] NewtonResult start_in(const FloatingModel& model, std::size_t position,
                                      std::vector<std::string>& warnings);

 private:
  /// Whether the state solves the problem at their truncation, and has its quantities and its spectrum there.
  [[nodiscard]] bool is_solution(const Solution& state, const FloatingModel& model) const;
  [[nodiscard]] const FloatingModel& own_model();

  const Budget& budget_;
  Result result_;
  Problem given_;
  Problem resized_;
  bool has_same_box_ = true;
  bool has_more_unknowns_ = false;
  std::optional<FloatingModel> own_model_;
};

/// Throws `InputError` if the position holds no real solution.
[[nodiscard]] const Solution& real_solution(const Result& result, std::size_t position);

/// In any order.
[[nodiscard]] bool are_same_names(std::vector<std::string> some, std::vector<std::string> others);

/// A flow at the least truncation that holds the unknowns of saved states, which are not its own.
/// Throws `InputError` if it cannot have that one.
[[nodiscard]] Problem at_truncation_of(const Problem& problem, const Result& saved);

}  // namespace triad
