#pragma once

#include <optional>

#include "analysis/solving/states.hpp"
#include "solve/real/check/proof.hpp"

namespace triad {

/// The bound that the options put on the real states, whatever the method.
class BoundedList {
 public:
  /// Nothing without a bound. Throws `InputError` if the problem has no such measure.
  [[nodiscard]] static std::optional<BoundedList> of(const Formulation& formulation,
                                                     const SolveOptions& options);

  [[nodiscard]] const Bound& bound() const { return bound_; }
  /// Leaves out the real states beyond the bound, and with them any claim to list all.
  void restrict(States& states) const;

 private:
  BoundedList(Bound bound, Polynomial excess) : bound_(std::move(bound)), excess_(std::move(excess)) {}
  /// Nothing if the root cannot be told from the bound.
  [[nodiscard]] std::optional<bool> is_within(const Root& root) const;

  Bound bound_;
  Polynomial excess_;  ///< Positive beyond the bound.
};

}  // namespace triad
