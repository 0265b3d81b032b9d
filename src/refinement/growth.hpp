#pragma once

#include "flows/floating/state.hpp"

namespace triad {

/// How many more modes each direction needs, judged by a state's residual and by how fast its spectrum falls.
/// Between walls the entry of y counts degrees.
class Growth {
 public:
  /// The spec is of the present truncation.
  explicit Growth(const FlowSpec& spec);

  /// Asks for enough to bring a residual to the aim, or for as much as is safe in one step.
  void serve(const Residual& residual, double aim);

  /// A whole box of modes, with as much of the growth as the limits and a cap on the unknowns allow. Nothing
  /// if that is none. The problem has the present truncation, with so many unknowns.
  [[nodiscard]] std::optional<Truncation> within(const Problem& problem, std::size_t unknowns,
                                                 std::size_t most) const;

 private:
  [[nodiscard]] Truncation truncation(double share) const;
  /// About how many times as many unknowns that has as the present box.
  [[nodiscard]] double factor(double share) const;

  [[nodiscard]] int step(std::size_t axis, double share) const;

  const FlowSpec& spec_;
  /// The highest mode number or degree.
  Mode extent_;
  Mode steps_{};
};

/// Throws `InputError` for a residual that cannot be aimed at.
void check_residual_aim(double aim);
/// Whether more modes have ceased to help, as they do once rounding errors are all that is left.
[[nodiscard]] bool is_at_rounding(double residual_before, double residual);

}  // namespace triad
