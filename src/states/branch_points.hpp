#pragma once

#include "roots/roots.hpp"
#include "symmetry/drift.hpp"
#include "symmetry/translations.hpp"

namespace triad {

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
