#include <algorithm>
#include <set>

#include "io/report/figures.hpp"
#include "io/text/words.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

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

Axis axis_of(const ParameterRange& range) {
  return {range.name, to_double(range.low), to_double(range.high)};
}

Plot framed(const std::string& title, const Axis& x, const Axis& y, bool is_column) {
  return is_column ? Plot::for_column(title, x, y) : Plot(title, x, y, 760, 480);
}

Pen pen_of(BranchKind kind, bool is_unstable) {
  return {Plot::colour(static_cast<std::size_t>(kind)), is_unstable, is_unstable ? 1.1 : 2};
}

Axis measure_axis(const Bifurcations& diagram) {
  std::vector<double> measures;
  for (const Curve& curve : diagram.curves) {
    // The end of a branch that runs to infinity leaves the picture.
    const bool escapes = std::isinf(curve.front().measure_uncertainty + curve.back().measure_uncertainty);
    const double ceiling = 10 * std::min(curve.front().measure, curve.back().measure);
    for (const CurvePoint& point : curve) {
      if (!escapes || point.measure <= ceiling) measures.push_back(point.measure);
    }
  }
  return Axis::fitted(measure_name(diagram), measures);
}

/// Where the stability changes between two points of a curve: at its event, if it has one there.
std::pair<double, double> place_of_change(const Bifurcations& diagram, std::size_t curve,
                                          const CurvePoint& from, const CurvePoint& to) {
  for (const Event& event : diagram.events) {
    const double value = event.value.real();
    if (value < from.parameter || value > to.parameter || event.measures.empty() ||
        std::ranges::count(event.branches, curve) == 0)
      continue;
    const double share =
        to.parameter > from.parameter ? (value - from.parameter) / (to.parameter - from.parameter) : 0;
    return {value, std::lerp(from.measure, to.measure, share)};
  }
  return {to.parameter, to.measure};
}

void draw_curve(const Bifurcations& diagram, std::size_t number, Plot& plot) {
  const Curve& curve = diagram.curves[number];
  const auto is_unstable = [](const CurvePoint& point) { return point.unstable.value_or(0) > 0; };
  std::vector<Point2> run;
  for (std::size_t j = 0; j < curve.size(); ++j) {
    if (j > 0 && is_unstable(curve[j]) != is_unstable(curve[j - 1])) {
      const auto [value, measure] = place_of_change(diagram, number, curve[j - 1], curve[j]);
      run.push_back({value, plot.vertical().coordinate(measure)});
      plot.line(run, pen_of(label_of(diagram, number).kind, is_unstable(curve[j - 1])));
      run = {run.back()};
    }
    run.push_back({curve[j].parameter, plot.vertical().coordinate(curve[j].measure)});
  }
  plot.line(run, pen_of(label_of(diagram, number).kind, is_unstable(curve.back())));
}

}  // namespace

Plot branches_plot(const Bifurcations& diagram, bool is_column) {
  Plot plot = framed("Bifurcation diagram", axis_of(diagram.range), measure_axis(diagram), is_column);
  std::set<BranchKind> kinds;
  for (std::size_t k = 0; k < diagram.curves.size(); ++k) {
    kinds.insert(label_of(diagram, k).kind);
    // Symmetric copies lie on top of each other, and their dashes would fill each other's gaps.
    const auto covers = [&](const Curve& other) { return overlaps(diagram.curves[k], other); };
    if (std::ranges::none_of(std::span(diagram.curves).first(k), covers)) draw_curve(diagram, k, plot);
  }
  std::set<EventKind> events;
  for (const Event& event : diagram.events) {
    events.insert(event.kind);
    if (event.measures.empty())
      plot.mark({event.value.real(), plot.vertical().at(0.96)}, style_of(event.kind));
    for (const double measure : event.measures)
      plot.mark({event.value.real(), plot.vertical().coordinate(measure)}, style_of(event.kind));
  }

  const bool is_plain = kinds == std::set{BranchKind::steady};
  for (const BranchKind kind : is_plain ? std::set<BranchKind>() : kinds)
    plot.legend(kind == BranchKind::periodic ? "orbits (maximum)" : word(branch_words, kind),
                pen_of(kind, false));
  if (!diagram.curves.empty() && diagram.curves[0][0].unstable) {
    const std::string colour = is_plain ? Plot::colour(0) : "#555555";
    plot.legend("stable", {colour, false});
    plot.legend("unstable", {colour, true});
  }
  for (const EventKind kind : events) plot.legend(style_of(kind));
  return plot;
}

Plot loci_plot(const Bifurcations& diagram, const ParameterRange& second, bool is_column) {
  Plot plot = framed("Events in two parameters", axis_of(diagram.range), axis_of(second), is_column);
  const auto pen = [](EventKind kind) {
    return Pen{Plot::colour(kind == EventKind::fold ? 0 : kind == EventKind::hopf ? 1 : 2)};
  };
  std::set<EventKind> kinds;
  for (const Locus& locus : diagram.loci) {
    std::vector<Point2> points;
    for (const auto& [first, other] : locus.points) points.push_back({first, other});
    plot.line(points, pen(*kinds.insert(locus.kind).first));
  }
  std::set<SpecialKind> special;
  for (const SpecialPoint& point : diagram.special)
    plot.mark({point.values[0], point.values[1]}, style_of(*special.insert(point.kind).first));
  for (const EventKind kind : kinds) plot.legend(style_of(kind).legend, pen(kind));
  for (const SpecialKind kind : special) plot.legend(style_of(kind));
  return plot;
}

std::string to_svg(const Bifurcations& bifurcations) {
  return (bifurcations.second ? loci_plot(bifurcations, *bifurcations.second, true)
                              : branches_plot(bifurcations, true))
      .svg();
}

}  // namespace triad
