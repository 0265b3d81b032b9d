#include "nonlinear/polishing.hpp"

#include <cmath>

#include "nonlinear/local_form.hpp"
#include "nonlinear/newton.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

constexpr Precision polishing_bits = 256;

/// The scaled equations of the change from a precise centre. The centre takes up each step.
class Recentred final : public System {
 public:
  Recentred(const PolynomialMap& equations, const Vector& guess, const Vector& sizes, double offset)
      : equations_(equations), sizes_(sizes), magnitudes_(equations.magnitudes(guess, sizes)) {
    for (std::size_t j = 0; j < guess.size(); ++j)
      centre_.emplace_back(
          std::complex(guess[j] + offset * std::sin(static_cast<double>(j * j + 1)) * sizes[j]),
          polishing_bits);
  }

  [[nodiscard]] Vector values(const Vector& change) const override {
    Vector residuals;
    for (const Ball& value : equations_.enclose(moved(change), polishing_bits))
      residuals.push_back(value.approximation().real());
    return residuals.cwiseQuotient(magnitudes_);
  }
  [[nodiscard]] Linearisation linearise(const Vector& change) const override {
    Jacobian jacobian = equations_.linearise(rounded(moved(change))).jacobian;
    jacobian.scale(magnitudes_.cwiseInverse(), sizes_);
    return {values(change), std::move(jacobian)};
  }

  /// `goes_on` sees each step before the centre moves. Returns whether the method converged.
  bool iterate(const NewtonOptions& options, const std::function<bool(const NewtonResult&)>& goes_on) {
    const auto recentre = [&](NewtonResult& result) {
      const bool again = goes_on(result) && result.jacobians < options.max_steps;
      centre_ = moved(std::exchange(result.point, Vector(sizes_.size())));
      return again;
    };
    return newton(*this, Vector(sizes_.size()), {Vector(sizes_.size(), 1)},
                  {Globalisation::levenberg_marquardt, options, tolerance::longest_polishing_step, 0,
                   options.tolerance, recentre},
                  {})
        .found();
  }
  [[nodiscard]] const Box& centre() const { return centre_; }

 private:
  [[nodiscard]] Box moved(const Vector& change) const {
    Box point = centre_;
    for (std::size_t j = 0; j < point.size(); ++j)
      point[j] = (point[j] + Ball(std::complex(change[j] * sizes_[j]), polishing_bits)).midpoint();
    return point;
  }

  const PolynomialMap& equations_;
  const Vector& sizes_;
  Vector magnitudes_;
  Box centre_;
};

}  // namespace

std::optional<Box> polish(const PolynomialMap& equations, const Vector& guess, const Vector& sizes,
                          double side) {
  Recentred system(equations, guess, sizes, side * tolerance::polishing_offset);
  double last_miss = 1;
  const auto improves = [&](const NewtonResult& result) {
    const double miss = result.correction + result.residual;
    return std::exchange(last_miss, miss) > miss || (result.jacobians <= 4 && miss < 1);
  };
  if (!system.iterate({tolerance::polished, tolerance::most_polishing_steps}, improves)) return std::nullopt;
  Box point = system.centre();
  for (std::size_t j = 0; j < sizes.size(); ++j)
    mag_set_d(arb_radref(acb_realref(point[j].get())), tolerance::polished_radius * sizes[j]);
  return point;
}

std::optional<Box> approach(const PolynomialMap& equations, const Vector& guess, const Vector& sizes,
                            double side) {
  Recentred system(equations, guess, sizes, side * tolerance::approaching_offset);
  std::vector<std::pair<double, Box>> trail;
  system.iterate({0, tolerance::approaching_steps}, [&](const NewtonResult& result) {
    trail.emplace_back(result.residual, system.centre());
    return true;
  });
  const double least = trail.back().first;
  const auto earlier = std::find_if(trail.rbegin(), trail.rend(), [&](const auto& visited) {
    return visited.first > tolerance::approaching_gain * least;
  });
  if (trail.size() < tolerance::approaching_steps || least > tolerance::rounding || earlier == trail.rend())
    return std::nullopt;
  Box point = system.centre();
  for (std::size_t j = 0; j < sizes.size(); ++j)
    mag_set_d(arb_radref(acb_realref(point[j].get())), (point[j] - earlier->second[j]).magnitude());
  return point;
}

}  // namespace triad
