#pragma once

#include <vector>

#include "roots/roots.hpp"
#include "states/states.hpp"
#include "symmetry/drift.hpp"
#include "symmetry/translations.hpp"

namespace triad {

/// Boxes that hold the translates of a state whose pivots have no sine part. Nothing if a pivot may vanish.
[[nodiscard]] std::optional<std::vector<Box>> translates_into(const Slice& slice, const Box& state,
                                                              Precision precision);
/// Whether a translate of `state` may be `target`, which lies in the slice.
[[nodiscard]] bool may_translate_to(const Box& state, const Box& target, const Slice& slice,
                                    Precision precision);

/// One of each orbit of the slice's remaining translations. The roots are all the real ones of the slice.
[[nodiscard]] std::vector<Root> without_translates(const std::vector<Root>& roots, const Slice& slice);

/// With harmonics, a drift can be written as a speed or as a shift of each mode's harmonic, so one field can
/// be several roots. This keeps the one with the lowest harmonics.
void drop_relabelled(const Formulation& formulation, States& states);

/// Tells where families with less translation symmetry than a state may branch off it.
class BranchPointTest {
 public:
  /// The formulation is of a flow, and must outlive this.
  BranchPointTest(const Formulation& formulation, bool travelling);
  /// False only if it is proved that the pairs which the slice sets to zero cannot begin to grow.
  [[nodiscard]] bool may_branch_off(const Slice& slice, const Root& root) const;

 private:
  [[nodiscard]] bool has_free_direction(const Slice& slice, const Root& root,
                                        const std::vector<std::size_t>& block, Precision precision) const;

  const Discretisation& flow_;
  DriftJacobian jacobian_;
  std::vector<Translation> drifts_;
};

}  // namespace triad
