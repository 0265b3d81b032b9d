#include <fmt/format.h>

#include "branches/family.hpp"
#include "flows/floating/basis.hpp"
#include "flows/floating/state.hpp"
#include "results/values.hpp"
#include "support/text.hpp"
#include "symmetry/moving_frame.hpp"

namespace triad {
namespace {

/// The modulus of the drift, and then its parts by axis.
constexpr std::array speed_names{"speed", "speed_x", "speed_y", "speed_z"};

std::function<double(std::span<const double>, double)> speed_reader(const Discretisation& flow,
                                                                    std::size_t part,
                                                                    const Rational& ordinary,
                                                                    const Budget& budget) {
  return [&spec = flow.spec, part,
          rates = std::shared_ptr(varying_rates(rates_of_flow(flow, {to_double(ordinary)}, budget), 1)),
          rotations = Rotations(flow),
          metric = Metric{flow.norms(), 0}](std::span<const double> state, double parameter) {
    Vector point(state);
    point.push_back(parameter);
    std::array<double, 4> speed =
        rotations.drift(*rates, std::move(point), metric).value_or(std::array<double, 4>{});
    const std::vector<Gaussian> value{Rational(parameter)};
    for (std::size_t axis = 1; axis < speed.size(); ++axis) {
      const auto& [numerator, denominator] = spec.stretches.at(axis);
      speed.at(axis) *= to_double((denominator.evaluate(value) / numerator.evaluate(value)).re());
    }
    return part == 0 ? std::hypot(speed[1], speed[2], speed[3]) : speed.at(part);
  };
}

}  // namespace

PlottedQuantity::PlottedQuantity(const Formulation& symbolic, const std::string& name, const Rational& value,
                                 const Budget& budget)
    : name_(!name.empty()   ? name
            : symbolic.flow ? "energy"
                            : "norm"),
      depends_on_basis_(symbolic.flow && std::ranges::count(symbolic.system.unknowns, name) == 0) {
  std::vector<std::string> known =
      symbolic.flow ? quantity_names(symbolic.flow->spec) : std::vector<std::string>{"norm"};
  const std::vector<std::string>& unknowns = symbolic.system.unknowns;
  if (const auto unknown = std::ranges::find(unknowns, name); unknown != unknowns.end()) {
    read_ = [j = static_cast<std::size_t>(unknown - unknowns.begin())](
                std::span<const double> state, double /*parameter*/) { return state[j]; };
  } else if (std::ranges::count(known, name_) == 0) {
    const auto part = static_cast<std::size_t>(std::ranges::find(speed_names, name) - speed_names.begin());
    if (part < speed_names.size() && symbolic.flow) {
      if (!symbolic.problem.travelling)
        throw InputError("only travelling waves have a speed to plot: set travelling = true");
      read_ = speed_reader(*symbolic.flow, part, value, budget);
      return;
    }
    if (symbolic.problem.travelling) known.emplace_back("speed");
    known.insert(known.end(), unknowns.begin(), unknowns.end());
    throw InputError(
        fmt::format("there is no quantity or unknown '{}' to plot{}", excerpt(name), suggest(name, known)));
  } else if (!symbolic.flow) {
    read_ = [](std::span<const double> state, double /*parameter*/) { return Vector(state).norm(); };
  } else {
    read_ = [basis = std::make_shared<const FloatingBasis>(*symbolic.flow), quantity = name_](
                std::span<const double> state, double parameter) {
      const std::vector<Gaussian> values{Rational(parameter)};
      return FloatingState{basis->flow().spec, basis->fields(Vector(state), values), values}.quantity(
          quantity, Budget());
    };
  }
}

}  // namespace triad
