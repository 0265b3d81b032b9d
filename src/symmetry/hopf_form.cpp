// The terms of second and third order are read off the harmonics of the rates on small circles, so that any
// `System` serves. Three radii remove the terms up to sixth order beyond each.

#include "symmetry/hopf_form.hpp"
#include "symmetry/fixed_frame.hpp"

#include <Eigen/LU>
#include <numbers>

namespace triad {
namespace {

constexpr int circle_points = 8;
/// The widest circle has this share of the state's size, where rounding and the neglected terms are both
/// 1e-9.
constexpr double widest_circle = 0.04;
constexpr std::array<double, 3> circle_shares{1, 0.75, 0.5};
/// These extrapolate in the square of the radius from all three circles, and from the smaller two.
constexpr std::array<double, 3> from_three_circles{3.0 / 7, -64.0 / 35, 12.0 / 5};
constexpr std::array<double, 3> from_two_circles{0, -0.8, 1.8};

ComplexColumn harmonic_of(const std::function<Vector(const Vector&)>& rates, const HopfForm& form,
                          double radius, int number) {
  ComplexColumn sum = ComplexColumn::Zero(form.centre.rows());
  for (int k = 0; k < circle_points; ++k) {
    const double phase = 2 * std::numbers::pi * k / circle_points;
    sum += std::polar(1.0 / circle_points, -number * phase) * rates(form.state(radius, phase));
  }
  return sum;
}

}  // namespace

Vector HopfForm::state(double amplitude, double phase) const {
  const std::complex<double> z = std::polar(amplitude, phase);
  return centre + 2 * (z * mode + z * z * second).real() + amplitude * amplitude * mean;
}

std::optional<bool> HopfForm::is_supercritical() const {
  return std::abs(cubic.real()) > cubic_error ? std::optional(cubic.real() < 0) : std::nullopt;
}

std::optional<HopfForm> HopfForm::at(const System& rates, const Rotations& rotations, const Metric& metric,
                                     const Vector& point, std::complex<double> eigenvalue,
                                     const Budget& budget) {
  const Vector& weights = metric.weights;
  const Jacobian jacobian = metric.balanced(MovingFrame(rates, rotations, metric).linearise(point).jacobian);
  const bool has_matrix = jacobian.structure() == nullptr;
  const std::optional<Eigenmode> found =
      nearest_mode(jacobian, eigenvalue, (has_matrix ? 1e-6 : 1e-3) * std::abs(eigenvalue), budget);
  if (!found) return std::nullopt;
  const std::function<Vector(const Vector&)> slice =
      [&, frame = FixedFrame(rotations, metric, point, 0)](const Vector& state) {
        Vector moved = point;
        moved.head(state.size()) = state;
        return frame.values(rates, moved);
      };
  Vector own_rates = rates.values(point);
  HopfForm form{found->value,
                0,
                0,
                point.head(weights.size()),
                rotations.balance(point, metric, own_rates).speeds,
                found->right.cwiseQuotient(weights),
                ComplexColumn::Zero(weights.rows()),
                Vector(weights.size())};
  const double widest = widest_circle * metric.size(point);

  const Vector at_centre = slice(form.centre);
  ComplexColumn steady_push = ComplexColumn::Zero(weights.rows());
  ComplexColumn second_push = steady_push;
  for (std::size_t k = 0; k < circle_shares.size(); ++k) {
    const double radius = widest * circle_shares.at(k);
    const double factor = from_three_circles.at(k) / (radius * radius);
    steady_push += factor * (harmonic_of(slice, form, radius, 0) - at_centre).cwiseProduct(weights);
    second_push += factor * harmonic_of(slice, form, radius, 2).cwiseProduct(weights);
  }
  const double accuracy = has_matrix ? 1e-9 : 1e-6;
  const std::optional<ComplexMap> for_mean =
      shifted_inverse(jacobian, 2 * form.eigenvalue.real(), accuracy, budget);
  const std::optional<ComplexMap> for_second =
      shifted_inverse(jacobian, 2.0 * form.eigenvalue, accuracy, budget);
  if (!for_mean || !for_second) return std::nullopt;
  form.mean = -(*for_mean)(steady_push).real().cwiseQuotient(weights);
  form.second = -(*for_second)(second_push).cwiseQuotient(weights);

  // The circle must stay near the centre also where the second order is large, as near another bifurcation.
  const double reach =
      std::min(widest, 1 / (metric.length(form.mean) + metric.length(form.second.cwiseAbs()) + 1e-300));
  const ComplexColumn linear = complex_times(jacobian, found->right);
  std::complex<double> rougher;
  for (std::size_t k = 0; k < circle_shares.size(); ++k) {
    const double radius = reach * circle_shares.at(k);
    const std::complex<double> term =
        found->left.cwiseProduct(harmonic_of(slice, form, radius, 1).cwiseProduct(weights) - radius * linear)
            .sum() /
        std::pow(radius, 3);
    form.cubic += from_three_circles.at(k) * term;
    rougher += from_two_circles.at(k) * term;
  }
  // The rates are rounded to a share of the terms that cancel in them.
  constexpr double rounding = 1e-14;
  const Vector sizes =
      (form.centre.cwiseAbs() +
       reach * (form.mode.cwiseAbs() + reach * (form.second.cwiseAbs() + form.mean.cwiseAbs())))
          .cwiseProduct(weights);
  const double terms =
      found->left.cwiseAbs().dot(jacobian.row_sizes(sizes)) + std::abs(form.eigenvalue) * metric.size(point);
  form.cubic_error = std::abs(form.cubic - rougher) + 100 * accuracy * std::abs(form.cubic) +
                     rounding * terms / std::pow(reach, 3);
  return std::isfinite(form.cubic_error) ? std::optional(std::move(form)) : std::nullopt;
}

}  // namespace triad
