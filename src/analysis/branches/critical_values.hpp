#pragma once

#include "analysis/branches/family.hpp"

namespace triad {

struct CriticalValues {
  std::vector<Event> events;
  /// False if something that elimination cannot see may add to the list; `gap` then says what.
  bool complete = true;
  std::string gap;
};

/// The values at which a real state has an eigenvalue on the imaginary axis, by elimination over Q.
/// Away from them, and from values at which a state runs to infinity, nothing can appear, merge or change
/// stability.
[[nodiscard]] CriticalValues critical_values(const ParameterFamily& family, int digits, const Budget& budget);

}  // namespace triad
