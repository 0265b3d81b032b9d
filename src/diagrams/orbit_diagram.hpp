#pragma once

#include "branches/cycles/orbit_branches.hpp"
#include "branches/tracing/tracer.hpp"

namespace triad {

/// Adds branches of orbits to a diagram, each once up to symmetry.
class OrbitDiagram {
 public:
  /// The model and the diagram must outlive it.
  OrbitDiagram(const FamilyModel& model, const ContinuationOptions& options, const DiagramOptions& extent,
               Bifurcations& diagram);

  /// Runs some of the two below, and then puts what they found in the diagram, also if they throw.
  void add(const std::function<void()>& following);
  /// The orbits that are born at an event, if any are.
  void follow_from(const Event& event);
  /// Returns false if there is no orbit near this one.
  [[nodiscard]] bool follow_through(const Vector& state, double period, double value);

 private:
  void follow_from(const Vector& state, double value, const CriticalMode& mode, bool is_expected);
  /// The size against which the orbits of a Hopf point are measured.
  [[nodiscard]] double extent_at(const Vector& state, double value, const CriticalMode& mode) const;
  /// Whether an end of a curve is an orbit that has shrunk to this state.
  [[nodiscard]] bool shrinks_to(const CurvePoint& end, const Vector& state, double value) const;
  void merge();

  const FamilyModel& model_;
  OrbitBranches::Choices choices_;
  Bifurcations& diagram_;
  std::vector<std::unique_ptr<const OrbitBranches>> systems_;
  BranchTracer tracer_;
};

}  // namespace triad
