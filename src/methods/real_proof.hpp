#pragma once

#include "roots/real/cost.hpp"
#include "roots/real/real_route.hpp"
#include "states/states.hpp"

namespace triad {

/// A proof by sums of squares that a list of real states is complete, before it is made.
class RealProof {
 public:
  /// Throws `InputError` or `LimitError` with the reason if there can be none.
  RealProof(const Formulation& formulation, const std::optional<Bound>& bound);

  [[nodiscard]] bool fits(const Budget& budget) const { return cost_ && cost_->regions_at_once(budget) > 0; }
  /// On one core.
  [[nodiscard]] Seconds likely_time() const { return cost().total_time(Budget().with_jobs(1)); }
  /// What asking for it would bring and cost, or why it does not fit.
  [[nodiscard]] std::string advice(const Budget& budget) const;
  /// Adds the roots that it finds, and what it proves. A limit is reported in the states, not thrown.
  void add_to(States& states, bool drifts, const Search& search) const;

 private:
  [[nodiscard]] sos::Cost cost() const { return cost_.value_or(sos::Cost()); }
  void match(sos::RealList& list, const States& states) const;
  void merge(sos::RealList& list, bool drifts, States& states) const;
  void claim(const sos::RealList& list, States& states) const;
  void save(sos::RealList list, States& states) const;

  const Formulation& formulation_;
  std::optional<Bound> bound_;
  Measure measure_;
  sos::Statement statement_;
  /// Absent if there are too many unknowns, once products are named.
  std::optional<sos::Cost> cost_;
};

/// Throws `LimitError` for a flow that is plainly too large for a proof, which saves writing its equations.
bool refuse_if_unprovable(const Discretisation& flow);

}  // namespace triad
