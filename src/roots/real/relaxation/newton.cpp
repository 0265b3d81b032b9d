#include "roots/real/relaxation/newton.hpp"

#include <cmath>

namespace triad::sos {
namespace {

constexpr int most_newton_steps = 80;
/// Relative to the point. A double root is reached to the square root of the rounding error.
constexpr double settled_step = 1e-7;
constexpr double settled_residual = 1e-12;
constexpr double runaway_size = 1e3;

}  // namespace

QuadraticNewton::QuadraticNewton(const std::vector<Dense>& equations, std::size_t unknowns)
    : rows_(equations.size()), unknowns_(unknowns) {
  for (std::uint32_t row = 0; row < rows_; ++row) {
    const Dense form = unit_form(equations[row]);
    for (std::uint32_t a = 0; a <= unknowns; ++a) {
      for (std::uint32_t b = 0; b <= unknowns; ++b) {
        if (form(a, b) != 0) entries_.push_back({row, a, b, form(a, b)});
      }
    }
  }
}

/// Also gives the residual, with each equation measured against its own terms at this size.
std::optional<Vector> QuadraticNewton::step_from(const Vector& point, double size, Steps steps,
                                                 double& residual) const {
  const Vector z = homogeneous(point);
  Dense half_slopes(rows_, z.size());
  Vector terms(rows_, std::numeric_limits<double>::min());
  for (const auto& [row, a, b, value] : entries_) {
    half_slopes(row, a) += value * z[b];
    terms[row] += std::abs(value) * (a == 0 ? 1 : size) * (b == 0 ? 1 : size);
  }
  Vector values(rows_);
  Dense jacobian(rows_, unknowns_);
  for (std::size_t i = 0; i < rows_; ++i) {
    values[i] = lapack::dot(lapack::row(half_slopes, i), z) / terms[i];
    for (std::size_t j = 0; j < unknowns_; ++j) jacobian(i, j) = 2 * half_slopes(i, j + 1) / terms[i];
  }
  residual = lapack::norm(values);
  if (!std::isfinite(residual)) return std::nullopt;
  if (residual == 0) return Vector(unknowns_);
  if (steps == Steps::plain && rows_ == unknowns_)
    return lapack::solve(std::move(jacobian), std::move(values));
  Dense normal = lapack::transposed_times(jacobian, jacobian);
  for (std::size_t j = 0; j < unknowns_; ++j)
    normal(j, j) += std::pow(residual / size, 2) + 1e-15 * normal(j, j);
  return lapack::solve(std::move(normal), lapack::transposed(jacobian).apply(values));
}

std::optional<Vector> QuadraticNewton::converge(Vector point, double size, Steps steps) const {
  for (int count = 0; count < most_newton_steps; ++count) {
    const double reach = std::max(lapack::norm(point), size);
    if (!(reach < runaway_size * size)) break;
    double residual = 0;
    const std::optional<Vector> step = step_from(point, reach, steps, residual);
    if (!step) break;
    const double length = lapack::norm(*step) / reach;
    point = lapack::moved(std::move(point), -std::min(1.0, 0.5 / length), *step);
    if (length < settled_step && residual < settled_residual) return point;
  }
  return std::nullopt;
}

}  // namespace triad::sos
