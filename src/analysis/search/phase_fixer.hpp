#pragma once

#include "analysis/floating/model.hpp"

namespace triad {

/// A slice that suits one state, with what it takes to move other states into it. All in doubles.
class PhaseFixer {
 public:
  /// The pivots are slow pairs that are not small in this state.
  PhaseFixer(const FloatingModel& model, const lapack::Vector& state);

  [[nodiscard]] const Slice& slice() const { return slice_; }
  /// A translate whose pivots have no sine part.
  [[nodiscard]] lapack::Vector fixed(const lapack::Vector& state) const;
  /// Whether some translate of the state is within a relative distance of a target that lies in the slice.
  [[nodiscard]] bool reaches(const lapack::Vector& state, const lapack::Vector& target,
                             const newton::Metric& metric, double distance) const;

 private:
  Slice slice_;
  std::vector<lapack::Vector> weights_;
  std::vector<lapack::Vector> residual_angles_;
};

}  // namespace triad
