#pragma once

#include "flows/mirror.hpp"
#include "triad/solution.hpp"

namespace triad {

/// Whether two real states of a flow are the same up to a reflection or an exchange of equal axes, and a
/// translation in space and time. It compares doubles, to a relative tolerance.
class FlowCopies {
 public:
  FlowCopies(const FlowSpec& spec, double tolerance)
      : spec_(spec), mirrors_(mirrors_of(spec)), tolerance_(tolerance) {}

  [[nodiscard]] bool operator()(const Solution& a, const Solution& b) const;

 private:
  const FlowSpec& spec_;
  std::vector<Mirror> mirrors_;
  double tolerance_;
};

}  // namespace triad
