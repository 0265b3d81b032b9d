#pragma once

#include <memory>

#include "flows/formulation.hpp"
#include "nonlinear/system.hpp"

// Rates with a parameter after the unknowns. The derivative along it is taken for a range of the given width.
namespace triad {

/// The flow has the parameter as a symbol, or not at all.
[[nodiscard]] std::unique_ptr<const System> varying_rates(const Discretisation& flow, double width,
                                                          const Budget& budget);

/// A problem at one value, and the factors that take its unknowns to ones that vary smoothly with the value.
struct Rediscretised {
  Formulation formulation;
  Vector units;
};
/// This serves wherever the parameter enters, at the price of a discretisation for each value.
[[nodiscard]] std::unique_ptr<const System> varying_rates(std::function<Rediscretised(double)> discretise,
                                                          double width, const Budget& budget);

}  // namespace triad
