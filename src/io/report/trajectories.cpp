#include <fmt/format.h>

#include "io/json/json.hpp"
#include "io/report/figures.hpp"
#include "io/report/plot.hpp"

namespace triad {
namespace {

constexpr std::size_t most_drawn_series = 8;

bool varies(std::span<const double> values) {
  const auto [least, most] = std::ranges::minmax(values);
  return most - least > 1e-10 * (std::abs(least) + std::abs(most));
}

/// The quantities across and up. If only one varies, the second is its rate of change.
struct Projection {
  std::size_t across = 0;
  std::optional<std::size_t> up;

  Projection(const TimeSeries& series, bool is_flow) {
    std::vector<std::size_t> varying;
    for (std::size_t k = 0; k < series.names.size(); ++k) {
      if (varies(series.values[k])) varying.push_back(k);
    }
    if (!varying.empty()) across = varying[0];
    // The first variables of a system tend to be alike.
    if (varying.size() > 1) up = is_flow ? varying[1] : varying.back();
  }

  [[nodiscard]] std::vector<Point2> points(const TimeSeries& series) const {
    const std::vector<double>& values = series.values[across];
    std::vector<Point2> all;
    for (std::size_t j = 0; j < values.size(); ++j) {
      if (up) all.push_back({values[j], series.values[*up][j]});
      if (!up && j > 0)
        all.push_back({(values[j] + values[j - 1]) / 2,
                       (values[j] - values[j - 1]) / (series.times[j] - series.times[j - 1])});
    }
    return all;
  }
};

double value_named(const Result& result, const Solution& state, const std::string& name) {
  if (const auto unknown = std::ranges::find(result.unknowns, name); unknown != result.unknowns.end())
    return state.values.at(static_cast<std::size_t>(unknown - result.unknowns.begin())).real();
  for (const auto& [key, value] : quantities_of(state)) {
    if (key == name) return value->real();
  }
  return state.quantities.contains(name) ? state.quantities.at(name).real() : std::nan("");
}

}  // namespace

std::vector<std::string> series_figures(const TimeSeries& series) {
  std::vector<std::string> figures;
  for (std::size_t k = 0; k < series.names.size() && figures.size() < most_drawn_series; ++k) {
    if (k > 0 && !varies(series.values[k])) continue;
    std::vector<Point2> points;
    for (std::size_t j = 0; j < series.times.size(); ++j)
      points.push_back({series.times[j], series.values[k][j]});
    Plot plot = Plot::around(series.names[k] + " in time", "t", series.names[k], points, false, 640, 240);
    plot.line(points, {Plot::colour(0), false, 1.1});
    figures.push_back(plot.svg());
  }
  return figures;
}

std::string projection_figure(const std::string& title, std::span<const TimeSeries* const> paths,
                              const Result& steady) {
  constexpr std::size_t most_in_legend = 7;
  const std::vector<std::string>& names = paths[0]->names;
  const Projection projection(*paths[0], steady.domain.flow != Flow::system);
  std::vector<Point2> frame;
  for (const TimeSeries* path : paths) std::ranges::copy(projection.points(*path), std::back_inserter(frame));
  // A state that is far away would shrink the paths to a dot.
  std::array<std::vector<double>, 2> parts;
  for (const auto [x, y] : frame) {
    parts[0].push_back(x);
    parts[1].push_back(y);
  }
  const std::array spans{Axis::around("", parts[0]), Axis::around("", parts[1])};
  std::vector<Point2> states;
  for (const Solution& state : steady.solutions) {
    const Point2 point{value_named(steady, state, names[projection.across]),
                       projection.up ? value_named(steady, state, names[*projection.up]) : 0};
    if (point.x > spans[0].at(-2) && point.x < spans[0].at(3) && point.y > spans[1].at(-2) &&
        point.y < spans[1].at(3))
      frame.push_back(states.emplace_back(point));
  }
  Plot plot = Plot::around(title, names[projection.across],
                           projection.up ? names[*projection.up] : "rate of " + names[projection.across],
                           frame, false, 560, 440);
  for (std::size_t k = paths.size(); k-- > 0;) {
    const bool is_named = k < most_in_legend;
    plot.line(projection.points(*paths[k]), {is_named ? Plot::colour(k) : "#cccccc", false,
                                             paths[k]->times.size() > 1000 || !is_named ? 0.6 : 1.4});
  }
  for (std::size_t k = 0; k < std::min(paths.size(), most_in_legend) && paths.size() > 1; ++k)
    plot.legend(fmt::format("orbit {}", k + 1), {Plot::colour(k)});
  if (paths.size() > most_in_legend) plot.legend("the others", {"#cccccc"});
  for (const Point2 state : states) plot.dot(state, "#000000");
  if (!states.empty()) plot.dot_legend("steady or travelling", "#000000", false);
  return plot.svg();
}

}  // namespace triad
