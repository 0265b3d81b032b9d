#pragma once

#include <deque>
#include <map>

#include "branches/tracing/examiner.hpp"

namespace triad {

/// An event that branches have shown.
struct FollowedEvent {
  Event event;
  bool oscillatory = false;
  /// Where branches may be born that were not switched onto: the distance within which to look for them.
  std::optional<double> neighbourhood;
};

/// Pseudo-arclength continuation. Its branches depend on the curves alone, not on where the seeds lie.
class BranchTracer {
 public:
  BranchTracer(const ParameterFamily& family, Scales scales, const Budget& budget);
  /// Follows every branch through the seeds, and those that they turn into or cross.
  void add(std::vector<Seed> seeds);

  /// Puts the branches in their final order, and returns them.
  [[nodiscard]] std::vector<Curve> finish();
  /// The branches through a state: one for a regular state, and all that meet at a singular one.
  [[nodiscard]] std::vector<std::size_t> branches_through(const Seed& seed);
  /// One per state, the most accurate first. That of a state that runs to infinity has no measure.
  [[nodiscard]] std::vector<FollowedEvent> events() const;
  /// Whether some branch could not be followed to an end.
  [[nodiscard]] bool stalled() const { return stalled_; }

 private:
  using Vector = dense::Vector;
  /// The curves of one slice.
  struct Sheet {
    Sheet(const ParameterFamily& family, const Slice& slice, const Scales& scales)
        : system(family, slice, scales), examiner(family, system) {}
    CurveSystem system;
    Examiner examiner;
    std::deque<Vector> starts;
    std::vector<Sighting> sightings;
  };
  struct Branch {
    const CurveSystem* system;
    std::vector<Vector> points;  ///< By increasing parameter.
    std::array<Landmark, 2> ends;
  };
  struct Sample {
    Vector point;
    Spectrum spectrum;
  };

  Sheet& sheet_for(const Seed& seed);
  [[nodiscard]] std::optional<Vector> point_at(const Branch& branch, double parameter) const;
  [[nodiscard]] bool is_traced(const CurveSystem& system, const Vector& point) const;
  /// Extends the points to the branch's end on one side, and returns that.
  Landmark follow(Sheet& sheet, std::vector<Vector>& points, double side);
  Landmark turn(Sheet& sheet, const Vector& before, const Vector& after);
  Landmark lose_branch(const CurveSystem& system, const Vector& point);
  void find_crossings(Sheet& sheet, const Sample& from, const Sample& to, const Vector& heading,
                      int& allowance);
  void record(Sheet& sheet, const Sighting& sighting);
  [[nodiscard]] bool belongs_to_another_sheet(const Sheet& sheet, const Sighting& sighting) const;
  [[nodiscard]] bool is_in_range(double value, double error) const;
  [[nodiscard]] Landmark cut_to_range(const Branch& branch, std::size_t end) const;
  [[nodiscard]] Curve curve_of(const Branch& branch) const;

  const ParameterFamily& family_;
  const Budget& budget_;
  double low_;
  double high_;
  Scales scales_;
  std::map<std::vector<std::size_t>, Sheet> sheets_;
  std::vector<Branch> branches_;
  bool stalled_ = false;
};

}  // namespace triad
