#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "io/report/figures.hpp"
#include "io/report/plot.hpp"
#include "io/text/tables.hpp"
#include "io/text/words.hpp"

namespace triad {
namespace {

/// A marking is the number of a colour, and its label. Only the dots of stable states, with colour 0, are
/// filled.
using Marking = std::pair<std::size_t, std::string>;

Marking marking_of(const Solution& state) {
  if (is_stable(state)) return {0, "stable"};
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

double norm_of(const Solution& state) {
  double norm = 0;
  for (const Value& value : state.values) norm = std::hypot(norm, value.real());
  return norm;
}

/// Returns the position of the first copy of each real state.
std::vector<std::size_t> real_states_of(const Result& result) {
  std::vector<std::size_t> firsts;
  for (const std::vector<std::size_t>& copies : states_of(result)) {
    if (result.solutions[copies[0]].real) firsts.push_back(copies[0]);
  }
  return firsts;
}

Measure drawn_measure(const Result& result) {
  if (result.complete_within) return result.complete_within->measure;
  if (!result.open.empty()) return result.open[0].measure;
  const bool dissipates = !result.solutions.empty() && result.solutions[0].dissipation.has_value();
  return dissipates ? Measure::dissipation : Measure::norm;
}

double size_of(const Solution& solution, Measure measure) {
  if (measure == Measure::dissipation) return solution.dissipation.value_or(Value()).real();
  return solution.energy ? std::sqrt(2 * solution.energy->real()) : norm_of(solution);
}

}  // namespace

std::vector<std::string> overview_figures(const Result& result) {
  const std::vector<std::size_t> shown = real_states_of(result);
  if (shown.empty()) return {};
  std::vector<Point2> points;
  for (const std::size_t k : shown) {
    const Solution& state = result.solutions[k];
    points.push_back({abscissa_of(state, k).second, state.energy ? state.energy->real() : norm_of(state)});
  }
  const Solution& last = result.solutions[shown.back()];
  Plot plot = Plot::around("The real states, by their numbers", abscissa_of(last, 0).first,
                           last.energy ? "energy" : "norm", points, false, 640, 400);
  constexpr std::size_t most_labels = 60;
  std::set<Marking> used;
  for (std::size_t j = 0; j < shown.size(); ++j) {
    const std::size_t colour = used.insert(marking_of(result.solutions[shown[j]])).first->first;
    plot.dot(points[j], Plot::colour(colour), shown.size() <= most_labels ? std::to_string(shown[j] + 1) : "",
             colour != 0);
  }
  for (const auto& [colour, label] : used) plot.dot_legend(label, Plot::colour(colour), colour != 0);
  return {plot.svg()};
}

std::string proof_figure(const Result& result) {
  const Measure measure = drawn_measure(result);
  std::map<std::size_t, Point2> states;
  std::vector<double> sizes{0};
  double highest = 5;
  for (const std::size_t k : real_states_of(result)) {
    const Solution& solution = result.solutions[k];
    const auto unstable = static_cast<double>(solution.stability ? solution.stability->unstable : 0);
    states.emplace(k + 1, Point2{sizes.emplace_back(size_of(solution, measure)), unstable});
    highest = std::max(highest, unstable);
  }
  if (result.complete_within) sizes.push_back(to_double(result.complete_within->level));
  for (const OpenRange& range : result.open) sizes.push_back(range.to);
  const std::string name = word(measure_words, measure);
  const Axis across = Axis::around(name, sizes);
  const Axis up{"unstable directions", -0.16 * highest, 1.15 * highest};
  Plot plot("The real states by " + name, across, up, 760, 260);

  const auto band = [&](double from, double to, const Pen& pen) {
    // A thin range must still show.
    const double end = std::max(to, from + (across.high - across.low) / 300);
    plot.line(std::array{Point2{from, up.low / 2}, Point2{end, up.low / 2}}, pen);
  };
  const bool everywhere = real_grade(result) == Completeness::proved;
  if (everywhere || result.complete_within) {
    const Pen proved{Plot::colour(2), false, 9};
    band(0, everywhere || !result.complete_within ? across.high : to_double(result.complete_within->level),
         proved);
    plot.legend(everywhere ? "proved: no other, of any size" : "proved: no other", proved);
  }
  const Pen open{Plot::colour(1), false, 9};
  for (const OpenRange& range : result.open) band(range.from, range.to, open);
  if (!result.open.empty()) plot.legend("left open", open);
  for (const auto& [number, point] : states) {
    plot.line(std::array{Point2{point.x, up.low}, point}, {.width = 1});
    plot.dot(point, Plot::colour(0), std::to_string(number));
  }
  return plot.svg();
}

}  // namespace triad
