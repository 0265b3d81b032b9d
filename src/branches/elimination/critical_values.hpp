#pragma once

#include "branches/event_kind.hpp"
#include "branches/family.hpp"

namespace triad {

/// What happens to one state, or to a set of them, at an exact value.
struct CriticalEvent {
  RealNumber value;
  Naming naming;
  std::optional<double> measure;
  /// The state lies on a set that is singular at every value, so the branches must show its kind.
  bool undecided = false;
  std::vector<double> state{};
};

struct CriticalValues {
  std::vector<CriticalEvent> events;
  /// Why events of finite states may be missing.
  std::vector<std::string> gaps;
  /// False if they were not reached, or could not be told from other values.
  bool has_hopf_points = true;
  /// The values at which a real state might run to infinity.
  std::vector<RealNumber> escapes;
  /// Set if a limit ended the search for Hopf points, which is the dearest part. The rest is then whole.
  std::optional<LimitError> stopped;
};

/// The values at which a real state has an eigenvalue on the imaginary axis, by elimination over Q.
/// Elsewhere nothing can appear, merge or change stability, unless a state runs to infinity.
[[nodiscard]] CriticalValues critical_values(const ParameterFamily& family, const Budget& budget);

}  // namespace triad
