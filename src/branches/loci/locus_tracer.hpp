#pragma once

#include <deque>

#include "branches/loci/special_points.hpp"

namespace triad {

/// Follows loci within the box of the two ranges, each once, with those that cross them at their special
/// points.
class LocusTracer {
 public:
  /// Both must outlive it.
  LocusTracer(const PlaneModel& model, const ContinuationOptions& options)
      : model_(model), options_(options) {}

  void add(const LocusStart& start);

  /// These take no step, so they serve after a stop too.
  [[nodiscard]] std::vector<Locus> loci() const;
  /// Each has one of its states.
  [[nodiscard]] const std::vector<std::pair<SpecialPoint, Vector>>& special() const { return special_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  /// What the copies of a point share: the parameters, the squared frequency and the size of the state.
  using Mark = Eigen::Vector4d;
  struct Trace {
    EventKind kind;
    std::deque<Mark> marks;
  };
  enum class End : std::uint8_t { open, closed, broken };

  /// Returns false if it could not be started.
  bool follow(const LocusStart& start, bool is_given);
  [[nodiscard]] bool is_inside(const LocusSystem& system, const Vector& point) const;
  [[nodiscard]] bool is_traced(const LocusSystem& system, const Vector& point) const;
  End walk(const LocusStart& start, const ArcPoint& first, bool forwards);
  /// Cuts a step short where it leaves the box or the frequency vanishes. Returns whether it did.
  bool cut(const SpecialFinder& finder, const LocusSystem& system, const ArcPoint& from, ArcPoint& to,
           std::optional<FoundSpecial>& end) const;
  void mark_step(const LocusSystem& system, const ArcPoint& from, const ArcPoint& to, bool forwards);
  void record(const SpecialFinder& finder, const LocusSystem& system, const FoundSpecial& found);
  void warn(const std::string& what, EventKind kind, const std::array<double, 2>& values);

  lapack::OwnThreads own_threads_;
  const PlaneModel& model_;
  const ContinuationOptions& options_;
  std::vector<Trace> traces_;
  std::vector<std::pair<SpecialPoint, Vector>> special_;
  std::vector<std::string> warnings_;
  std::deque<LocusStart> waiting_;
};

}  // namespace triad
