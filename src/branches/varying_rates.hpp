#pragma once

#include <functional>
#include <memory>

#include "flows/formulation.hpp"
#include "nonlinear/system.hpp"

namespace triad {

/// Gives the rates of a problem at any values of its free parameters. Threads may share it.
using RatesAt = std::function<std::shared_ptr<const System>(const Vector&)>;

/// The flow has the parameters as symbols, or not at all, and does not break down at the `ordinary` values.
[[nodiscard]] RatesAt rates_of_flow(const Discretisation& flow, const Vector& ordinary, const Budget& budget);
[[nodiscard]] RatesAt rates_of_system(const Formulation& symbolic);

/// A problem at one value, and the factors that take its unknowns to ones that vary smoothly with the value.
struct Rediscretised {
  Formulation formulation;
  Vector units;
};

/// This serves wherever the parameters enter, at the price of a discretisation for each value.
[[nodiscard]] RatesAt rediscretised_rates(std::function<Rediscretised(const Vector&)> discretise,
                                          const Budget& budget);

/// The step of a central difference along a parameter, in a range of this width.
[[nodiscard]] double parameter_step(double value, double width);

/// The rates with their one parameter after the unknowns.
[[nodiscard]] std::unique_ptr<const System> varying_rates(RatesAt rates, double width);

}  // namespace triad
