#pragma once

#include <deque>
#include <map>

#include "analysis/branches/curve_system.hpp"

namespace triad {

/// A real state from which a branch may be followed.
struct Seed {
  double parameter = 0;
  dense::Vector state;
  bool simple = true;
};

/// Of the real states, in their order.
[[nodiscard]] std::vector<Seed> seeds_of(const States& states, std::size_t unknowns, const Rational& value);
[[nodiscard]] std::vector<Seed> seeds_of(const Result& result, const Rational& value);

/// Pseudo-arclength continuation. Its branches depend on the curves alone, not on where the seeds lie.
class BranchTracer {
 public:
  /// Follows every branch through the seeds, and those that they turn into.
  BranchTracer(const ParameterFamily& family, const std::vector<Seed>& seeds, const Budget& budget);
  void add(const std::vector<Seed>& seeds);

  /// Puts the branches in their final order, and returns them.
  [[nodiscard]] std::vector<Curve> finish();
  /// The branches through a state: one for a regular state, and all that meet at a singular one.
  [[nodiscard]] std::vector<std::size_t> branches_through(const Seed& seed);
  [[nodiscard]] const std::vector<Event>& events() const { return events_; }
  /// Whether some branch could not be followed to an end.
  [[nodiscard]] bool stalled() const { return stalled_; }

 private:
  using Vector = dense::Vector;
  struct Branch {
    const CurveSystem* system;
    std::vector<Vector> points;  ///< By increasing parameter.
  };

  const CurveSystem& system_for(const Seed& seed);
  [[nodiscard]] std::optional<Vector> point_at(const Branch& branch, double parameter) const;
  [[nodiscard]] bool is_traced(const CurveSystem& system, const Vector& point) const;
  /// The points from `start` to the branch's end on one side. Adds the point past a turn to `beyond`.
  std::vector<Vector> follow(const CurveSystem& system, Vector start, double side,
                             std::deque<Vector>& beyond);
  Vector turn(const CurveSystem& system, const Vector& before, const Vector& after);
  void find_crossings(const CurveSystem& system, Vector from, const Vector& to);
  /// Without a kind, the state has run to infinity.
  void record(const CurveSystem& system, const Vector& point, std::optional<EventKind> kind);

  const ParameterFamily& family_;
  const Budget& budget_;
  double low_;
  double high_;
  Vector norms_;
  double floor_ = 1;
  std::map<std::vector<std::size_t>, CurveSystem> systems_;
  std::vector<Branch> branches_;
  std::vector<Event> events_;
  bool stalled_ = false;
};

/// Adds an event, or its measures to one of the same kind at the same value. The list stays sorted.
void merge_event(std::vector<Event>& events, const Event& event, double width);

}  // namespace triad
