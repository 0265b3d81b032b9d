#include "flows/kind.hpp"

#include <algorithm>

namespace triad {

bool FlowKind::takes(std::string_view key) const {
  return std::ranges::find(keys, key) != keys.end();
}

const BuiltInQuantity* FlowKind::quantity(std::string_view name) const {
  const auto found = std::ranges::find(quantities, name, &BuiltInQuantity::name);
  return found != quantities.end() ? &*found : nullptr;
}

const std::vector<FlowKind>& flow_kinds() {
  static const std::vector<FlowKind> kinds{model_kind(), periodic_kind(), channel_kind(), system_kind(),
                                           pde_kind()};
  return kinds;
}

const FlowKind& kind_of(Flow flow) {
  const auto number = static_cast<std::size_t>(flow);
  if (number >= flow_kinds().size()) throw InputError("there is no such flow");
  return flow_kinds()[number];
}

}  // namespace triad
