#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/report/figures.hpp"
#include "io/report/plot.hpp"
#include "io/text/words.hpp"
#include "triad/conics.hpp"

namespace triad {
namespace {

/// Fits an axis to the values, which is logarithmic if they are positive and span decades.
Axis fitted_axis(const std::string& label, std::vector<double> values) {
  constexpr double vanishing = 1e-12;  // A smaller value stands for zero, which has no logarithm.
  const bool logarithmic = !values.empty() && std::ranges::min(values) > vanishing &&
                           std::ranges::max(values) > 50 * std::ranges::min(values);
  for (double& value : values) value = logarithmic ? std::log10(value) : value;
  return Axis::around(label, values, logarithmic);
}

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
  const Axis vertical = fitted_axis(quantity, values);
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

/// Whether two curves have the same ends, and the same stability in the middle of the first.
bool overlaps(const Curve& curve, const Curve& other) {
  constexpr double invisible = 1e-5;  // A picture cannot show this relative difference.
  const auto close = [](double a, double b) {
    return std::abs(a - b) <= invisible * (std::abs(a) + std::abs(b));
  };
  const auto ends = [](const Curve& c) {
    return std::array{c.front().parameter + c.back().parameter, c.front().measure, c.back().measure};
  };
  const CurvePoint& middle = curve[curve.size() / 2];
  const auto distance = [&](const CurvePoint& p) { return std::abs(p.parameter - middle.parameter); };
  return std::ranges::equal(ends(curve), ends(other), close) &&
         std::ranges::min(other, {}, distance).unstable == middle.unstable;
}

}  // namespace

std::string bifurcation_diagram(const Bifurcations& diagram) {
  std::vector<double> measures;
  for (const Curve& curve : diagram.curves) {
    // The end of a branch that runs to infinity leaves the picture.
    const bool escapes = std::isinf(curve.front().measure_uncertainty + curve.back().measure_uncertainty);
    const double ceiling = 10 * std::min(curve.front().measure, curve.back().measure);
    for (const CurvePoint& point : curve) {
      if (!escapes || point.measure <= ceiling) measures.push_back(point.measure);
    }
  }
  const Axis vertical = fitted_axis(measure_name(diagram), measures);
  Plot plot("Bifurcation diagram",
            {diagram.range.name, to_double(diagram.range.low), to_double(diagram.range.high)}, vertical, 760,
            440);
  const Pen stable{Plot::colour(0), false, 2.2};
  const Pen unstable{Plot::colour(1), true};
  const auto is_unstable = [](const CurvePoint& point) { return point.unstable.value_or(0) > 0; };
  for (const Curve& curve : diagram.curves) {
    // Symmetric copies lie on top of each other, and their dashes would fill each other's gaps.
    if (std::any_of(diagram.curves.data(), &curve,
                    [&](const Curve& other) { return overlaps(curve, other); }))
      continue;
    std::vector<Point2> run;
    for (std::size_t j = 0; j < curve.size(); ++j) {
      run.push_back({curve[j].parameter, vertical.coordinate(curve[j].measure)});
      if (run.size() == 1 || (j + 1 < curve.size() && is_unstable(curve[j]) == is_unstable(curve[j - 1])))
        continue;
      plot.line(run, is_unstable(curve[j - 1]) ? unstable : stable);
      run = {run.back()};
    }
  }
  for (const Event& event : diagram.events) {
    const auto mark = [&](double height, const EventStyle& style) {
      plot.dot({event.value.real(), height}, style.colour, style.word, style.hollow);
    };
    if (event.measures.empty()) mark(vertical.at(0.96), style_of(EventKind::other));
    for (const double measure : event.measures) mark(vertical.coordinate(measure), style_of(event.kind));
  }
  if (!diagram.curves.empty() && diagram.curves[0][0].unstable) {
    plot.legend("stable", stable);
    plot.legend("unstable", unstable);
  }
  return plot.svg();
}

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
