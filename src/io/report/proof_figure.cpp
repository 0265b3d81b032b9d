#include <algorithm>
#include <cmath>
#include <map>

#include "io/report/figures.hpp"
#include "io/report/plot.hpp"
#include "io/text/tables.hpp"
#include "io/text/words.hpp"

namespace triad {
namespace {

Measure drawn_measure(const Result& result) {
  if (result.complete_within) return result.complete_within->measure;
  if (!result.open.empty()) return result.open[0].measure;
  const bool dissipates = !result.solutions.empty() && result.solutions[0].dissipation.has_value();
  return dissipates ? Measure::dissipation : Measure::norm;
}

double size_of(const Solution& solution, Measure measure) {
  if (measure == Measure::dissipation) return solution.dissipation.value_or(Value()).real();
  if (solution.energy) return std::sqrt(2 * solution.energy->real());
  double norm = 0;
  for (const Value& value : solution.values) norm = std::hypot(norm, value.real());
  return norm;
}

}  // namespace

std::string proof_figure(const Result& result) {
  const Measure measure = drawn_measure(result);
  std::map<std::size_t, Spot> states;
  std::vector<double> sizes{0};
  double highest = 5;
  for (const std::vector<std::size_t>& copies : states_of(result)) {
    const Solution& solution = result.solutions[copies[0]];
    if (!solution.real) continue;
    const auto unstable = static_cast<double>(solution.stability ? solution.stability->unstable : 0);
    states.emplace(copies[0] + 1, Spot{sizes.emplace_back(size_of(solution, measure)), unstable});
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
    plot.line(std::array{Spot{from, up.low / 2}, Spot{end, up.low / 2}}, pen);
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
  for (const auto& [number, spot] : states) {
    plot.line(std::array{Spot{spot.x, up.low}, spot}, {.width = 1});
    plot.dot(spot, Plot::colour(0), std::to_string(number));
  }
  return plot.svg();
}

}  // namespace triad
