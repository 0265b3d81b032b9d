#pragma once

#include "analysis/branches/family.hpp"

namespace triad {

struct CriticalValues {
  std::vector<Event> events;
  /// Why events of finite states may be missing; empty if none is.
  std::string gap;
  /// Whether a state may also run to infinity within the range.
  bool may_escape = false;
  /// The values at which it might, each as an event.
  std::vector<Event> escape_values;
};

/// The values at which a real state has an eigenvalue on the imaginary axis, by elimination over Q.
/// Elsewhere nothing can appear, merge or change stability, unless a state runs to infinity.
[[nodiscard]] CriticalValues critical_values(const ParameterFamily& family, int digits, const Budget& budget);

}  // namespace triad
