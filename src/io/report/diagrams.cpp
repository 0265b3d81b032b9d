#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/report/figures.hpp"
#include "io/report/plot.hpp"
#include "io/text/words.hpp"
#include "triad/conics.hpp"

namespace triad {
namespace {

std::string convergence_figure(const Refinement& refinement, const std::string& quantity,
                               double (*value_of)(const RefinementLevel&)) {
  std::vector<double> sizes;
  std::vector<double> values;
  for (const RefinedSolution& state : refinement.states) {
    for (const RefinementLevel& level : state.levels) {
      sizes.push_back(std::log10(static_cast<double>(level.unknowns)));
      if (level.found) values.push_back(value_of(level));
    }
  }
  const Axis vertical = Axis::fitted(quantity, values);
  Plot plot("Convergence of the " + quantity, Axis::around("unknowns", sizes, true), vertical, 520, 340);
  for (std::size_t k = 0; k < refinement.states.size(); ++k) {
    const RefinedSolution& state = refinement.states[k];
    std::vector<Point2> points;
    for (const RefinementLevel& level : state.levels) {
      if (level.found)
        plot.dot(points.emplace_back(Point2{std::log10(static_cast<double>(level.unknowns)),
                                            vertical.coordinate(value_of(level))}),
                 Plot::colour(k));
    }
    const Pen pen{Plot::colour(k), state.fate == Fate::lost};
    plot.line(points, pen);
    plot.legend(fmt::format("{}: {}", state.solutions[0] + 1, word(fate_words, state.fate)), pen);
  }
  return plot.svg();
}

}  // namespace

std::vector<std::string> convergence_figures(const Refinement& refinement) {
  if (refinement.states.empty()) return {};
  std::vector figures{
      convergence_figure(refinement, "energy", [](const RefinementLevel& level) { return level.energy; })};
  if (kind_of(refinement.start.domain.flow).quantity("wall_shear") != nullptr) {
    figures.push_back(convergence_figure(
        refinement, "wall shear", [](const RefinementLevel& level) { return level.wall_shear.value_or(0); }));
  }
  return figures;
}

std::string to_svg(const PlaneSection& section) {
  const auto real_value = [](const Value& value) {
    if (value.number.imag() != 0)
      throw InputError(
          "these conics have complex coefficients, so they cannot be drawn: choose a solution whose unknowns "
          "are real");
    return value.real();
  };
  const Point2 centre{real_value(section.solution[0]), real_value(section.solution[1])};
  const double reach = centre.x == 0 && centre.y == 0 ? 1 : 2.5 * std::hypot(centre.x, centre.y);
  Plot plot("The equations crossing at the solution",
            {section.unknowns[0], centre.x - reach, centre.x + reach},
            {section.unknowns[1], centre.y - reach, centre.y + reach}, 500, 480);
  std::size_t drawn = 0;
  for (std::size_t m = 0; m < section.conics.size(); ++m) {
    std::array<double, 6> c{};
    std::ranges::transform(section.conics[m].coefficients, c.begin(), real_value);
    if (std::ranges::count(c, 0.0) == 6) continue;
    const bool doubled =
        section.conics[m].type.ends_with("double line");  // It never changes sign, but its root does.
    const auto value = [&](Point2 p) {
      if (doubled)
        return (p.x - centre.x) * (c[0] != 0 ? 2 * c[0] : 0) + (p.y - centre.y) * (c[0] != 0 ? c[1] : c[2]);
      return (c[0] * p.x + c[1] * p.y + c[3]) * p.x + (c[2] * p.y + c[4]) * p.y + c[5];
    };
    const Pen pen{Plot::colour(drawn++), false, 2};
    constexpr std::size_t cells = 241;
    plot.contour(plot.sample(cells, value), 0, pen);
    plot.legend(section.equations[m] + ": " + section.conics[m].type, pen);
  }
  plot.dot(centre, "#000000", "solution");
  return plot.svg();
}

}  // namespace triad
