#include "analysis/branches/gauge.hpp"

#include <fmt/format.h>

#include "algebra/lapack.hpp"
#include "analysis/results/values.hpp"
#include "support/text.hpp"

namespace triad {

Gauge::Gauge(const Formulation& symbolic, const std::string& name)
    : name_(!name.empty()   ? name
            : symbolic.flow ? "energy"
                            : "norm") {
  std::vector<std::string> known =
      symbolic.flow ? quantity_names(symbolic.flow->spec) : std::vector<std::string>{"norm"};
  const std::vector<std::string>& unknowns = symbolic.system.unknowns;
  if (const auto unknown = std::ranges::find(unknowns, name); unknown != unknowns.end()) {
    read_ = [j = static_cast<std::size_t>(unknown - unknowns.begin())](
                std::span<const double> state, double /*parameter*/) { return state[j]; };
  } else if (std::ranges::count(known, name_) == 0) {
    known.insert(known.end(), unknowns.begin(), unknowns.end());
    throw InputError(
        fmt::format("there is no quantity or unknown '{}' to plot{}", excerpt(name), suggest(name, known)));
  } else if (!symbolic.flow) {
    read_ = [](std::span<const double> state, double /*parameter*/) { return lapack::norm(state); };
  } else {
    read_ = [decoder = std::make_shared<const Decoder>(*symbolic.flow), quantity = name_](
                std::span<const double> state, double parameter) {
      return decoder->quantity(quantity, floating_point(state), floating_point({&parameter, 1}))
          .ball(64)
          .approximation()
          .real();
    };
  }
}

}  // namespace triad
