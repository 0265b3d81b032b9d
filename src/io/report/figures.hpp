#pragma once

#include <string>
#include <vector>

#include "triad/newton.hpp"
#include "triad/simulate.hpp"
#include "triad/sweep.hpp"

// Each figure is a stand-alone SVG document.
namespace triad {

/// The flow, its energy spectrum and its eigenvalues, as far as the solution has them.
[[nodiscard]] std::vector<std::string> state_figures(const Domain& domain, const Solution& solution);
/// One picture of all real states, marked by stability; none if there is no such state.
[[nodiscard]] std::vector<std::string> overview_figures(const Result& result);
/// The range of sizes, with the real states and the parts that are proved or left open.
[[nodiscard]] std::string proof_figure(const Result& result);
[[nodiscard]] std::string bifurcation_diagram(const Bifurcations& diagram);
/// Each quantity against the time.
[[nodiscard]] std::vector<std::string> series_figures(const TimeSeries& series);
/// Paths in the plane of two quantities, among steady states. With several, a legend gives their numbers.
[[nodiscard]] std::string projection_figure(const std::string& title,
                                            std::span<const TimeSeries* const> paths, const Result& steady);
/// The energy, and the wall shear if there is one, against the number of unknowns.
[[nodiscard]] std::vector<std::string> convergence_figures(const Refinement& refinement);

}  // namespace triad
