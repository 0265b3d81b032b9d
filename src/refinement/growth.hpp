#pragma once

#include "flows/floating/state.hpp"

namespace triad {

/// How many more modes each direction needs, judged by a state's residual and by how fast its spectrum falls.
/// Between walls the entry of y counts degrees.
class Growth {
 public:
  /// The spec is of the present truncation.
  explicit Growth(const FlowSpec& spec) : spec_(spec) {}

  /// Asks for enough to bring a residual to the aim, or for as much as is safe in one step.
  void serve(const Residual& residual, double aim);

  /// The whole box of modes with this share of the growth, within the limits.
  [[nodiscard]] Truncation truncation(double share = 1) const;
  /// About how many times as many unknowns that has as the present box.
  [[nodiscard]] double factor(double share) const;

 private:
  /// The highest mode number or degree.
  [[nodiscard]] Mode extent() const;
  [[nodiscard]] int step(std::size_t axis, double share) const;

  const FlowSpec& spec_;
  Mode steps_{};
};

}  // namespace triad
