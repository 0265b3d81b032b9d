#pragma once

#include <string>
#include <vector>

#include "io/report/plot.hpp"
#include "triad/newton.hpp"
#include "triad/simulate.hpp"
#include "triad/sweep.hpp"

// Each figure is a stand-alone SVG document.
namespace triad {

/// The flow, its energy spectrum and its eigenvalues, as far as the solution has them.
[[nodiscard]] std::vector<std::string> state_figures(const Domain& domain, const Solution& solution);
/// Of those, only the pictures that show the state best.
[[nodiscard]] std::vector<std::string> field_figures(const Domain& domain, const Solution& solution);
/// One picture of all real states, marked by stability; none if there is no such state.
[[nodiscard]] std::vector<std::string> overview_figures(const Result& result);
/// The range of sizes, with the real states and the parts that are proved or left open.
[[nodiscard]] std::string proof_figure(const Result& result);
/// The curves and their events, and the loci and their special points, for a page or for a journal's column.
[[nodiscard]] Plot branches_plot(const Bifurcations& diagram, bool is_column);
[[nodiscard]] Plot loci_plot(const Bifurcations& diagram, const ParameterRange& second, bool is_column);

/// A point of a diagram that a reader can pick, with the picture of its state.
struct PickableState {
  const CurvePoint* point;
  std::string caption;
  std::vector<std::string> figures;
  bool is_event = false;
};
/// The events, and as many other points as a page can hold. There are none if the diagram is not the
/// problem's.
[[nodiscard]] std::vector<PickableState> pickable_states(const Problem& problem, const Bifurcations& diagram);
/// Each quantity against the time.
[[nodiscard]] std::vector<std::string> series_figures(const TimeSeries& series);
/// Paths in the plane of two quantities, among steady states. With several, a legend gives their numbers.
[[nodiscard]] std::string projection_figure(const std::string& title,
                                            std::span<const TimeSeries* const> paths, const Result& steady);
/// The energy, and the wall shear if there is one, against the number of unknowns.
[[nodiscard]] std::vector<std::string> convergence_figures(const Refinement& refinement);

}  // namespace triad
