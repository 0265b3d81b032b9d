#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "flows/floating/chebyshev.hpp"
#include "io/export/sampling.hpp"
#include "io/report/figures.hpp"
#include "io/report/plot.hpp"
#include "triad/field.hpp"

namespace triad {
namespace {

constexpr std::size_t picture_cells = 96;
constexpr std::size_t curve_points = 200;

Axis axis_along(const Domain& domain, std::size_t axis) {
  const auto [low, high] = span_along(domain, axis);
  return {std::string(1, std::string_view("txyz")[axis]), low, high};
}

/// The value of y at which a plane along x and z is drawn.
double middle_of(const Domain& domain) {
  return domain.walls ? axis_along(domain, y_axis).at(0.5) : 0;
}

Position place_of(Point2 point, std::size_t across, std::size_t up) {
  std::array<double, 4> place{};
  place.at(across) = point.x;
  place.at(up) = point.y;
  return {place[1], place[2], place[3]};
}

/// Samples the corners of a picture's cells on a coordinate plane through the origin, moved back along both
/// of its axes by some shares of a cell.
class PlaneSampler {
 public:
  PlaneSampler(const Field& field, std::size_t across, std::size_t up, Point2 back = {0, 0})
      : is_transposed_(across > up), sampler_(field, places_of(field.domain(), across, up, back), 0) {}

  [[nodiscard]] Matrix<double> values(std::size_t component) const {
    return real_parts(sampler_.values(component));
  }
  [[nodiscard]] Matrix<double> vorticity(std::size_t component) const {
    return real_parts(sampler_.vorticity(component));
  }

 private:
  static GridSampler::Axes places_of(const Domain& domain, std::size_t across, std::size_t up, Point2 back) {
    GridSampler::Axes axes{{{0.0}, {middle_of(domain)}, {0.0}}};
    for (const auto& [axis, share] : {std::pair(across, back.x), {up, back.y}}) {
      axes.at(axis - 1).clear();
      for (std::size_t j = 0; j <= picture_cells; ++j)
        axes.at(axis - 1).push_back(
            axis_along(domain, axis).at((static_cast<double>(j) - share) / picture_cells));
    }
    return axes;
  }

  [[nodiscard]] Matrix<double> real_parts(const GridSampler::Samples& samples) const {
    constexpr std::size_t count = picture_cells + 1;
    Matrix<double> matrix(count, count);
    for (std::size_t k = 0; k < samples.size(); ++k)
      (is_transposed_ ? matrix(k / count, k % count) : matrix(k % count, k / count)) = samples[k].real();
    return matrix;
  }

  bool is_transposed_;
  GridSampler sampler_;
};

std::string scalar_curve(const Field& field, std::size_t number, const std::string& name,
                         const std::string& when) {
  const std::size_t axis = axes_of(field.domain())[0];
  const Axis along = axis_along(field.domain(), axis);
  std::array<std::vector<Point2>, 2> parts;
  for (std::size_t j = 0; j <= curve_points; ++j) {
    const double x = along.at(static_cast<double>(j) / curve_points);
    const std::complex<double> u = field.value(number, place_of({x, 0}, axis, 3));
    parts[0].push_back({x, u.real()});
    if (!field.is_real()) parts[1].push_back({x, u.imag()});
  }
  std::vector<Point2> both = parts[0];
  both.insert(both.end(), parts[1].begin(), parts[1].end());
  Plot plot =
      Plot::around(fmt::format("The solution {}({}){}", name, along.label, when), along.label, name, both);
  for (std::size_t part = 0; part < (field.is_real() ? 1 : 2); ++part) {
    const Pen pen{Plot::colour(part), part == 1};
    plot.line(parts.at(part), pen);
    if (!field.is_real()) plot.legend(part == 0 ? "real" : "imaginary", pen);
  }
  return plot.svg();
}

/// Draws a field on a coordinate plane through the origin.
std::string scalar_picture(const Field& field, std::size_t number, const std::string& title,
                           std::size_t across, std::size_t up) {
  Plot plot = Plot::to_scale(title, axis_along(field.domain(), across), axis_along(field.domain(), up));
  plot.shade(PlaneSampler(field, across, up).values(number));
  return plot.svg();
}

std::vector<std::string> scalar_figures(const Field& field, const Solution& solution,
                                        const std::string& when) {
  const Domain& domain = field.domain();
  const std::vector<std::string> names = scalar_names(domain);
  std::vector<std::string> figures;
  for (std::size_t f = 0; f < names.size(); ++f) {
    if (!field.has_value(f)) continue;
    if (domain.components == 1)
      figures.push_back(scalar_curve(field, f, names[f], solution.real ? when : ""));
    if (domain.components == 2) figures.push_back(scalar_picture(field, f, names[f] + when, 1, 2));
    if (domain.components < 3) continue;
    figures.push_back(scalar_picture(field, f, names[f] + " at z = 0" + when, 1, 2));
    figures.push_back(
        scalar_picture(field, f, fmt::format("{} at y = {:g}{}", names[f], middle_of(domain), when), 1, 3));
  }
  return figures;
}

std::string plane_flow(const Field& field, const std::string& when) {
  const Axis x = axis_along(field.domain(), 1);
  const Axis y = axis_along(field.domain(), 2);
  Plot plot = Plot::to_scale("Vorticity and streamlines" + when, x, y);
  plot.shade(PlaneSampler(field, 1, 2).vorticity(2));
  // The stream function by the midpoint rule: along the bottom edge, then upwards.
  const double dx = (x.high - x.low) / picture_cells;
  const double dy = (y.high - y.low) / picture_cells;
  const Matrix<double> u = PlaneSampler(field, 1, 2, {0, 0.5}).values(0);
  const Matrix<double> v = PlaneSampler(field, 1, 2, {0.5, 0}).values(1);
  Matrix<double> stream(u.rows(), u.columns());
  for (std::size_t i = 0; i <= picture_cells; ++i) {
    stream(i, 0) = (i > 0 ? stream(i - 1, 0) : 0) - dx * v(i, 0);
    for (std::size_t j = 1; j <= picture_cells; ++j) stream(i, j) = stream(i, j - 1) + dy * u(i, j);
  }
  const auto [low, high] = std::ranges::minmax(std::span(&stream(0, 0), stream.rows() * stream.columns()));
  constexpr int lines = 12;
  constexpr double at_rest = 1e-12;  // A stream function that varies by less has no streamlines.
  for (int line = 0; line < lines && high - low > at_rest; ++line)
    plot.contour(stream, std::lerp(low, high, (line + 0.5) / lines), {"#222222", false, 0.8});
  return plot.svg();
}

/// Draws a coordinate plane, with the velocity along x in colour and that within the plane as arrows.
std::string velocity_picture(const Field& field, std::size_t across, std::size_t up,
                             const std::string& title) {
  Plot plot = Plot::to_scale(title, axis_along(field.domain(), across), axis_along(field.domain(), up));
  plot.shade(PlaneSampler(field, across, up).values(0));
  plot.arrows([&](Point2 at) {
    const Field::Vector velocity = field.velocity(place_of(at, across, up));
    return Point2{velocity.at(across - 1).real(), velocity.at(up - 1).real()};
  });
  return plot.svg();
}

std::string slice_figure(const Field& field, std::size_t across, std::size_t up, const std::string& when) {
  const char fixed = std::string_view("txyz")[6 - across - up];
  return velocity_picture(field, across, up, fmt::format("u and in-plane velocity at {} = 0{}", fixed, when));
}

/// Draws the mean over x and time. The streaks are what is left of u once the mean profile is taken off.
std::optional<std::string> rolls_figure(const Domain& domain, Solution solution) {
  std::erase_if(solution.coefficients,
                [](const Coefficient& c) { return c.k[0] != 0 || c.k[1] != 0 || c.k[3] == 0; });
  if (solution.coefficients.empty()) return std::nullopt;
  return velocity_picture(Field(domain, solution), 3, 2, "Rolls (arrows) over streaks, averaged in x");
}

std::string mean_profile(const Domain& domain, Solution solution) {
  std::erase_if(solution.coefficients,
                [](const Coefficient& c) { return c.k[0] != 0 || c.k[1] != 0 || c.k[3] != 0; });
  const Field mean(domain, solution);
  std::vector<Point2> points;
  for (std::size_t j = 0; j <= curve_points; ++j) {
    const double y = axis_along(domain, 2).at(static_cast<double>(j) / curve_points);
    points.push_back({mean.velocity({0, y})[0].real(), y});
  }
  Plot plot = Plot::around("Mean profile", "mean of u", "y", points);
  plot.line(points, {Plot::colour(0)});
  return plot.svg();
}

std::string energy_spectrum(const Domain& domain, const Solution& solution) {
  const TensorBasis basis = basis_of(domain);
  std::map<std::pair<Mode, int>, std::vector<const Coefficient*>> columns;
  for (const Coefficient& c : solution.coefficients) {
    if (!domain.fields.empty() &&
        std::ranges::count(domain.multipliers, domain.fields.at(static_cast<std::size_t>(c.component - 1))) >
            0)
      continue;
    columns[{basis.wave_of(c.k), c.component}].push_back(&c);
  }
  // Few modes are shown at their own |k|, and many are summed over shells.
  constexpr int few_modes_square = 16;
  const bool in_shells = std::ranges::any_of(
      columns, [](const auto& entry) { return spatial_square(entry.first.first) > few_modes_square; });
  int degree = 0;
  for (const Coefficient& c : solution.coefficients) degree = std::max(degree, basis.degree_of(c.k));
  const Dense means = series::product_means(static_cast<std::size_t>(degree) + 1);
  std::map<double, double> shells;
  for (const auto& [key, column] : columns) {
    const double size = std::sqrt(spatial_square(key.first));
    double& energy = shells[in_shells ? std::round(size) : size];
    for (const Coefficient* a : column) {
      for (const Coefficient* b : column) {
        const double mean = means(static_cast<std::size_t>(basis.degree_of(a->k)),
                                  static_cast<std::size_t>(basis.degree_of(b->k)));
        energy += mean * (a->value.number * std::conj(b->value.number)).real() / 2;
      }
    }
  }
  std::vector<Point2> points;
  for (const auto& [shell, energy] : shells) {
    if (energy > 0) points.push_back({shell, std::log10(energy)});
  }
  std::vector<Point2> frame = points;
  for (const double shell : {0.0, 2.0}) frame.push_back({shell, points.empty() ? 0 : points[0].y});
  Plot plot = Plot::around("Energy spectrum", in_shells ? "mode number |k|, rounded" : "mode number |k|",
                           "energy", frame, true);
  plot.line(points, {Plot::colour(0)});
  for (const Point2 point : points) plot.dot(point, Plot::colour(0));
  return plot.svg();
}

std::string instant_text(const Solution& solution) {
  const bool unsteady =
      std::ranges::any_of(solution.coefficients, [](const Coefficient& c) { return c.k[time_axis] != 0; });
  return std::string(unsteady ? ", t = 0" : "") + (solution.real ? "" : ", real part");
}

std::string values_figure(const Solution& solution) {
  std::vector<Point2> points{{1, 0}};
  for (const Value& value : solution.values)
    points.push_back({static_cast<double>(points.size()), value.real()});
  Plot plot =
      Plot::around(solution.real ? "Values" : "Real parts", "number of the variable", "value", points);
  for (const Point2 point : std::span(points).subspan(1)) {
    plot.line(std::array{Point2{point.x, 0}, point}, {Plot::colour(0)});
    plot.dot(point, Plot::colour(0));
  }
  return plot.svg();
}

std::string eigenvalue_figure(const Stability& stability) {
  std::vector<Point2> points{{0, 0}};
  for (const std::complex<double> value : stability.eigenvalues)
    points.push_back({value.real(), value.imag()});
  Plot plot = Plot::around(fmt::format("Eigenvalues: {} unstable", stability.unstable),
                           "growth rate (real part)", "frequency (imaginary part)", points);
  plot.line(std::array{Point2{0, -1e300}, Point2{0, 1e300}}, {"#888888", true, 1});
  for (std::size_t j = 1; j < points.size(); ++j)
    plot.dot(points[j], Plot::colour(j <= stability.unstable ? 1 : 0));
  return plot.svg();
}

}  // namespace

std::vector<std::string> field_figures(const Domain& domain, const Solution& solution) {
  if (!kind_of(domain.flow).has_fields()) return {values_figure(solution)};
  const Field field(domain, solution);
  if (!kind_of(domain.flow).is_fluid) return scalar_figures(field, solution, instant_text(solution));
  if (domain.components == 2) return {plane_flow(field, instant_text(solution))};
  return {slice_figure(field, 3, 2, instant_text(solution))};
}

std::vector<std::string> state_figures(const Domain& domain, const Solution& solution) {
  std::vector<std::string> figures = field_figures(domain, solution);
  if (kind_of(domain.flow).is_fluid) {
    if (domain.components == 3) {
      const Field field(domain, solution);
      figures.insert(figures.begin(), slice_figure(field, 1, 2, instant_text(solution)));
      figures.push_back(slice_figure(field, 1, 3, instant_text(solution)));
    }
    if (basis_of(domain).is_polynomial(y_axis) && solution.real) {
      if (const std::optional<std::string> rolls = rolls_figure(domain, solution))
        figures.insert(figures.begin(), *rolls);
    }
    if (domain.components == 3 || basis_of(domain).is_polynomial(y_axis))
      figures.push_back(mean_profile(domain, solution));
  }
  if (kind_of(domain.flow).has_fields() && axes_of(domain)[0] != y_axis)
    figures.push_back(energy_spectrum(domain, solution));
  if (solution.stability) figures.push_back(eigenvalue_figure(*solution.stability));
  return figures;
}

}  // namespace triad
