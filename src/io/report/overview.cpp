#include <cmath>
#include <set>

#include "io/report/figures.hpp"
#include "io/report/plot.hpp"
#include "io/text/tables.hpp"

namespace triad {
namespace {

struct Marking {
  std::size_t colour = 0;
  std::string label;
  bool hollow = true;
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the generated comparison for a pointer.
  friend auto operator<=>(const Marking&, const Marking&) = default;
};

Marking marking_of(const Solution& state) {
  if (is_stable(state)) return {0, "stable", false};
  if (!state.stability) return {6, "no stability"};
  if (state.stability->unstable == 0) return {5, "neutral"};
  if (state.stability->unstable == 1) return {2, "1 unstable direction"};
  return {1, "several unstable"};
}

/// Only a fluid has a dissipation. Other states are spread by their first quantity, or else by their number.
std::pair<std::string, double> abscissa_of(const Solution& state, std::size_t position) {
  if (state.dissipation) return {"dissipation", state.dissipation->real()};
  if (!state.quantities.empty())
    return {state.quantities.begin()->first, state.quantities.begin()->second.real()};
  return {"number of the solution", static_cast<double>(position + 1)};
}

std::pair<std::string, double> ordinate_of(const Solution& state) {
  if (state.energy) return {"energy", state.energy->real()};
  double norm = 0;
  for (const Value& value : state.values) norm = std::hypot(norm, value.real());
  return {"norm", norm};
}

}  // namespace

std::vector<std::string> overview_figures(const Result& result) {
  std::vector<std::size_t> shown;
  std::vector<double> xs;
  std::vector<double> ys;
  std::string x_label;
  std::string y_label;
  for (const std::vector<std::size_t>& copies : states_of(result)) {
    const Solution& state = result.solutions[copies[0]];
    if (!state.real) continue;
    shown.push_back(copies[0]);
    std::tie(x_label, xs.emplace_back()) = abscissa_of(state, copies[0]);
    std::tie(y_label, ys.emplace_back()) = ordinate_of(state);
  }
  if (shown.empty()) return {};
  Plot plot("The real states, by their numbers", Axis::around(x_label, xs), Axis::around(y_label, ys), 640,
            400);
  constexpr std::size_t most_labels = 60;
  std::set<Marking> used;
  for (std::size_t j = 0; j < shown.size(); ++j) {
    const Marking& marking = *used.insert(marking_of(result.solutions[shown[j]])).first;
    plot.dot({xs[j], ys[j]}, Plot::colour(marking.colour),
             shown.size() <= most_labels ? std::to_string(shown[j] + 1) : "", marking.hollow);
  }
  for (const Marking& marking : used)
    plot.dot_legend(marking.label, Plot::colour(marking.colour), marking.hollow);
  return {plot.svg()};
}

}  // namespace triad
