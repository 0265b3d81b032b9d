#pragma once

#include <set>
#include "branches/tracing/seeds.hpp"
#include "branches/tracing/walk.hpp"
#include "linear/lapack.hpp"

namespace triad {

/// An event that branches have shown.
struct FollowedEvent {
  Event event;
  bool oscillatory = false;
  /// Where branches may be born that were not switched onto, this is the distance within which to look for
  /// them.
  std::optional<double> neighbourhood;
};

/// Follows branches through seeds, each once. They depend on the curves alone, not on where the seeds lie.
class BranchTracer {
 public:
  /// This gives the system that holds a seed's branch. It must outlive the tracer.
  using SystemChoice = std::function<const BranchSystem&(const Seed&)>;
  BranchTracer(const ParameterFamily& family, SystemChoice system_for, const Budget& budget);

  /// Follows the branch through a seed, and those that it turns into or is seen to cross. Returns false if
  /// the seed is singular.
  bool add(const Seed& seed);
  /// The same for a branch that is born at an event which is not among its own. Returns false if it was
  /// known.
  bool add(const Birth& birth);
  /// Sorts the branches by their ends and states. Until then, they are in order along the way from each seed.
  void sort();

  /// These take no step, so they serve after a stop too.
  [[nodiscard]] std::vector<Curve> curves() const;
  [[nodiscard]] std::vector<BranchLabel> labels() const;
  /// There is one per state, the most accurate first. That of a state that runs to infinity has no measure.
  [[nodiscard]] std::vector<FollowedEvent> events() const;
  [[nodiscard]] std::vector<TracingTrouble> troubles() const;
  /// Returns positions among the curves: one for a regular state, and all that meet at a singular one.
  [[nodiscard]] std::vector<std::size_t> branches_through(const Seed& seed) const;

 private:
  struct Recorded : BranchEvent {
    const BranchSystem* system;
    /// The numbers of the branches on which it was seen.
    std::set<std::size_t> seen_on;
  };

  void follow_born();
  bool follow_from(const Birth& birth);
  /// Returns nothing if there are too many already.
  [[nodiscard]] Branch* new_branch(const BranchSystem& system, std::size_t position, double value);

  bool follow_through(const BranchSystem& system, const Vector& point);
  [[nodiscard]] WalkEnd follow_side(Branch& branch, const ArcPoint& start, double side);
  /// Follows the curves that come one after another beyond a turn, and lists them before or after this
  /// position.
  void follow_beyond(const BranchSystem& system, WalkEnd end, std::optional<std::size_t> before);
  /// The branch that passes through a point, or null.
  [[nodiscard]] const Branch* holder_of(const BranchSystem& system, const Vector& point, double within = 0,
                                        std::optional<std::size_t> except = std::nullopt) const;
  [[nodiscard]] bool is_traced(const BranchSystem& system, const Vector& point) const {
    return holder_of(system, point) != nullptr;
  }
  [[nodiscard]] Place within_range(const Branch& branch, const Place& end) const;
  void record(const Branch& branch, const BranchEvent& event);
  /// Those that are only another's second view are merged into that.
  [[nodiscard]] std::vector<Recorded> distinct_events() const;
  [[nodiscard]] std::vector<std::size_t> curves_at(const Recorded& event) const;
  [[nodiscard]] std::optional<std::size_t> unstable_at_end(const Branch& branch, const Branch::Node& node,
                                                           const CurvePoint& end,
                                                           const CurvePoint& next) const;
  [[nodiscard]] bool is_drawn(const Branch& branch) const;
  [[nodiscard]] CurvePoint drawn_end(const BranchSystem& system, const Place& end) const;

  lapack::OwnThreads own_threads_;
  const ParameterFamily& family_;
  SystemChoice system_for_;
  const Budget& budget_;
  double low_;
  double high_;
  std::vector<Branch> branches_;
  std::vector<Recorded> events_;
  std::vector<TracingTrouble> troubles_;
  std::deque<Birth> born_;
  std::size_t numbered_ = 0;
};

}  // namespace triad
