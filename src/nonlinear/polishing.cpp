#include "nonlinear/polishing.hpp"

#include <cmath>

#include "nonlinear/local_form.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

constexpr Precision polishing_bits = 256;

Box offset_start(const dense::Vector& guess, const dense::Vector& sizes, double distance) {
  Box point;
  for (std::size_t j = 0; j < guess.size(); ++j) {
    const double offset = distance * std::sin(static_cast<double>(j * j + 1));
    point.emplace_back(std::complex(guess[j] + offset * sizes[j]), polishing_bits);
  }
  return point;
}

}  // namespace

PreciseSystem::Step PreciseSystem::improve(Box& point, const dense::Vector& sizes,
                                           const dense::Vector& magnitudes) const {
  Matrix<double> jacobian = floats_.at(rounded(point)).jacobian;
  dense::Vector residuals;
  for (std::size_t i = 0; i < equations().size(); ++i) {
    residuals.push_back(evaluate(equations()[i], point, polishing_bits).approximation().real() /
                        magnitudes[i]);
    for (std::size_t j = 0; j < sizes.size(); ++j) jacobian(i, j) *= sizes[j] / magnitudes[i];
  }
  const dense::Vector change = dense::damped_solve(jacobian, residuals, tolerance::damping);
  const double share = std::min(1.0, tolerance::longest_polishing_step / dense::norm(change));
  for (std::size_t j = 0; j < sizes.size(); ++j)
    point[j] = (point[j] - Ball(std::complex(share * change[j] * sizes[j]), polishing_bits)).midpoint();
  return {dense::norm(residuals), dense::norm(change)};
}

std::optional<Box> PreciseSystem::polish(const dense::Vector& guess, const dense::Vector& sizes,
                                         double side) const {
  const dense::Vector magnitudes = floats_.magnitudes(guess, sizes);
  Box point = offset_start(guess, sizes, side * tolerance::polishing_offset);
  double last_miss = std::numeric_limits<double>::infinity();
  for (int step = 0; step < tolerance::most_polishing_steps; ++step) {
    const auto [residual, length] = improve(point, sizes, magnitudes);
    const double miss = length + residual;
    if (!(miss < 1) || (step > 3 && miss >= last_miss)) return std::nullopt;
    last_miss = miss;
    if (miss > tolerance::polished) continue;
    for (std::size_t j = 0; j < sizes.size(); ++j)
      mag_set_d(arb_radref(acb_realref(point[j].get())), tolerance::polished_radius * sizes[j]);
    return point;
  }
  return std::nullopt;
}

std::optional<Box> PreciseSystem::approach(const dense::Vector& guess, const dense::Vector& sizes,
                                           double side) const {
  const dense::Vector magnitudes = floats_.magnitudes(guess, sizes);
  Box point = offset_start(guess, sizes, side * tolerance::approaching_offset);
  std::vector<std::pair<double, Box>> trail;
  for (int step = 0; step < tolerance::approaching_steps; ++step) {
    Box before = point;
    const auto [residual, length] = improve(point, sizes, magnitudes);
    if (!std::isfinite(length)) return std::nullopt;
    trail.emplace_back(residual, std::move(before));
  }
  const double least = trail.back().first;
  const auto earlier = std::find_if(trail.rbegin(), trail.rend(), [&](const auto& visited) {
    return visited.first > tolerance::approaching_gain * least;
  });
  if (least > tolerance::rounding || earlier == trail.rend()) return std::nullopt;
  for (std::size_t j = 0; j < sizes.size(); ++j)
    mag_set_d(arb_radref(acb_realref(point[j].get())), (point[j] - earlier->second[j]).magnitude());
  return point;
}

}  // namespace triad
