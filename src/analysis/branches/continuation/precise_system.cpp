#include "analysis/branches/continuation/precise_system.hpp"

#include <cmath>

#include "analysis/branches/continuation/tolerances.hpp"

namespace triad {

dense::Vector rounded(std::span<const Ball> box) {
  dense::Vector point;
  for (const Ball& ball : box) point.push_back(ball.contains_zero() ? 0 : ball.approximation().real());
  return point;
}

std::optional<Box> PreciseSystem::polish(const dense::Vector& guess, const dense::Vector& sizes,
                                         double side) const {
  constexpr Precision precision = 256;
  const dense::Vector magnitudes = floats_.magnitudes(guess, sizes);
  Box point;
  for (std::size_t j = 0; j < guess.size(); ++j) {
    const double offset = side * tolerance::polishing_offset * std::sin(static_cast<double>(j * j + 1));
    point.emplace_back(std::complex(guess[j] + offset * sizes[j]), precision);
  }
  double last_miss = std::numeric_limits<double>::infinity();
  for (int step = 0; step < tolerance::most_polishing_steps; ++step) {
    Matrix<double> jacobian = floats_.at(rounded(point)).jacobian;
    dense::Vector residuals;
    for (std::size_t i = 0; i < equations_.size(); ++i) {
      residuals.push_back(evaluate(equations_[i], point, precision).approximation().real() / magnitudes[i]);
      for (std::size_t j = 0; j < sizes.size(); ++j) jacobian(i, j) *= sizes[j] / magnitudes[i];
    }
    const dense::Vector change = dense::damped_solve(jacobian, residuals, tolerance::damping);
    const double miss = std::max(dense::norm(change), dense::norm(residuals));
    if (!(miss < 1) || (step > 3 && miss >= last_miss)) return std::nullopt;
    last_miss = miss;
    for (std::size_t j = 0; j < sizes.size(); ++j)
      point[j] = (point[j] - Ball(std::complex(change[j] * sizes[j]), precision)).midpoint();
    if (miss > tolerance::polished) continue;
    for (std::size_t j = 0; j < sizes.size(); ++j)
      mag_set_d(arb_radref(acb_realref(point[j].get())), tolerance::polished_radius * sizes[j]);
    return point;
  }
  return std::nullopt;
}

}  // namespace triad
