#pragma once

#include <functional>
#include <map>

#include "branches/elimination/critical_values.hpp"
#include "branches/family_model.hpp"
#include "branches/tracing/tracer.hpp"
#include "diagrams/event_list.hpp"
#include "diagrams/range_solver.hpp"
#include "roots/checkpoint.hpp"

namespace triad {

/// The one search for events and branches behind `sweep` and `bifurcations`. Its steps throw `LimitError`.
class Survey {
 public:
  /// The options must outlive it. A count gets `patience`, unless they name a time.
  Survey(const Problem& problem, const ParameterRange& range, const SolveOptions& options, Seconds patience);

  [[nodiscard]] const ParameterFamily& family() const { return family_; }
  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] Rational value_at(std::size_t step, std::size_t steps) const;

  /// Says that the values of so many steps come next.
  void expect(std::size_t steps);
  /// The full result at one value, whose states become seeds.
  [[nodiscard]] Result result_at(const Rational& value);
  /// Where the method allows it. Unless it `insists`, it gives up after some seconds.
  void eliminate(bool insists);
  void follow_branches();
  /// After `follow_branches`, for the real solutions of a result.
  [[nodiscard]] std::vector<std::vector<std::size_t>> branches_of(const Result& result,
                                                                  const Rational& value);

  /// After `follow_branches`, adds what follows from the events, and what else is asked for.
  void extend(const Problem& problem, const DiagramOptions& extent);

  void warn(const std::string& warning) { warn_once(diagram_, warning); }
  /// Saves the checkpoint.
  [[nodiscard]] Bifurcations finish();
  /// Why that failed, if it did.
  [[nodiscard]] std::optional<InputError> unsaved() const {
    return checkpoint_ ? checkpoint_->failure() : std::nullopt;
  }
  /// The same as `finish`, marked as partial.
  [[nodiscard]] Bifurcations abandon(const std::string& what_is_known);

 private:
  void keep_seeds(const Rational& value, Status status, std::vector<Seed> seeds);
  /// Path tracking refuses a value at which the equations are dependent. No state is isolated there.
  void unless_dependent(const std::function<void()>& track);
  const std::vector<Seed>& seeds_at(const Rational& value);
  [[nodiscard]] const BranchSystem& system_for(const Seed& seed);
  void trace(std::vector<Seed> seeds);
  [[nodiscard]] const FamilyModel& model();
  /// Puts the curves and the events in the diagram, once.
  void collect();
  /// A value in a stretch where a branch could lie unseen.
  [[nodiscard]] std::optional<Rational> unvisited_value(const std::vector<FollowedEvent>& followed) const;

  Budget budget_;
  ParameterFamily family_;
  std::optional<Checkpoint> checkpoint_;
  Search search_;
  RangeSolver solver_;
  /// Path tracking alone, which lists the isolated states beside those that are not.
  SolveOptions tracking_;
  RangeSolver isolated_;
  std::map<Rational, std::vector<Seed>> seeds_;
  std::optional<CriticalValues> exact_;
  Scales scales_;
  std::optional<FloatingModel> floating_;
  std::optional<FamilyModel> model_;
  /// There is one for each slice, by the sine parts of its pivots, unless the family is not rational.
  std::map<std::vector<std::size_t>, std::unique_ptr<const BranchSystem>> systems_;
  std::optional<BranchTracer> tracer_;
  Bifurcations diagram_;
  bool is_collected_ = false;
};

}  // namespace triad
