#pragma once

#include <optional>

#include "flows/decoder.hpp"
#include "states/states.hpp"

namespace triad {

/// The bound that the options put on the real states, whatever the method.
class BoundedList {
 public:
  /// Returns nothing without a bound. Throws `InputError` if the problem has no such measure.
  [[nodiscard]] static std::optional<BoundedList> of(const Formulation& formulation,
                                                     const SolveOptions& options);

  [[nodiscard]] const Bound& bound() const { return bound_; }
  /// Leaves out the real states beyond the bound, and with them any claim to list all.
  void restrict(States& states) const;

 private:
  BoundedList(Bound bound, const Formulation& formulation);
  /// The excess is positive beyond the bound.
  [[nodiscard]] Enclosure excess_at(const Point& point) const;
  /// Returns nothing if the root cannot be told from the bound.
  [[nodiscard]] std::optional<bool> is_within(const Root& root) const;

  Bound bound_;
  std::size_t unknowns_;
  std::optional<Decoder> decoder_;
};

}  // namespace triad
