#include "proving/constants.hpp"

#include <fmt/format.h>

namespace triad::proving {
namespace {

/// The share of their energy that the high modes may draw. A larger one leaves fewer low modes, but more of
/// them need an adjoint.
constexpr double drawn_by_high_modes = 0.64;
constexpr double dropped_from_production = 0.02;
constexpr double usual_margin = 0.1;
constexpr double room_in_radii = 1.1;

double power_of_two_near(double number) {
  return std::exp2(std::round(std::log2(number)));
}

/// The number of two digits next to a positive one, as the double nearest to it.
double two_digits(double number, bool upwards) {
  const int exponent = static_cast<int>(std::floor(std::log10(number))) - 1;
  const double digits = number / std::pow(10.0, exponent);
  return std::stod(fmt::format("{}e{}", upwards ? std::ceil(digits) : std::floor(digits), exponent));
}

/// The largest eigenvalue of a positive matrix, and its vector.
std::pair<double, Vector> perron_pair(const Dense& matrix) {
  Vector vector(matrix.rows(), 1);
  // The mean with the last vector damps an oscillation between two fields.
  for (int step = 0; step < 100; ++step)
    vector = (vector.array() * (matrix * vector).array()).sqrt().matrix().normalized();
  return {(matrix * vector).norm(), vector};
}

/// The radius within which the derivative stays regular.
double regular_radius(const existence::Bounds& bounds, double inverse) {
  double low = 0;
  double high = 1e6;
  for (int step = 0; step < 200; ++step) {
    const double middle = (low + high) / 2;
    (room_in_radii * inverse * bounds.lipschitz(middle) * middle < 1 ? low : high) = middle;
  }
  return low;
}

}  // namespace

existence::Setting balanced(const existence::WeakForm& weak, const existence::Coefficients<double>& state,
                            const Budget& budget) {
  existence::Setting setting = weak.setting;
  const std::size_t fields = setting.weights.size();
  if (fields > std::max<std::size_t>(weak.equations.velocity.size(), 1)) {
    std::map<int, Dense> by_gap;
    for (const auto& [jets, function] : linearised(weak, weak.excess, state, budget)) {
      const int gap = weak.order(jets.first) + weak.order(jets.second) - existence::order_of(jets.first) -
                      existence::order_of(jets.second);
      double& entry = by_gap.try_emplace(gap, fields, fields)
                          .first->second(weak.block(jets.first.field), weak.block(jets.second.field));
      entry = std::max(entry, largest_value(function, weak.geometry()));
    }
    // They are balanced at the wavenumber where they fall below the leading terms.
    Dense couplings;
    double wavenumber = existence::below(weak.least_wavenumber);
    do {
      couplings = Dense::Constant(fields, fields, 1e-9);
      for (const auto& [gap, sizes] : by_gap) {
        if (gap > 0) couplings += sizes / std::pow(wavenumber, gap);
      }
      wavenumber *= 1.2;
    } while (perron_pair(couplings).first > 1);
    // Couplings of the highest order never fall, so they decide.
    if (by_gap.contains(0)) couplings += 1e3 * by_gap[0];
    // A field that acts on none of the others is held at a small share of their action on it.
    couplings.diagonal().setZero();
    for (std::size_t i = 0; i < fields; ++i) {
      for (std::size_t j = 0; j < fields; ++j) {
        if (i != j)
          couplings(i, j) = std::max(couplings(i, j), std::min(couplings(j, i), 1e-3 / couplings(j, i)));
      }
    }
    const Vector ratios =
        perron_pair(couplings.transpose()).second.cwiseQuotient(perron_pair(couplings).second);
    for (std::size_t f = 0; f < fields; ++f)
      setting.weights[f] = two_digits(1.004 * ratios[weak.block(f)] / ratios[weak.block(0)], false);
  }
  if (setting.drifts.empty()) return setting;
  const existence::WeakForm weighted(weak.equations, setting);
  const std::vector<existence::Coefficients<double>> drifts = drift_functionals(weighted, state, budget);
  for (std::size_t j = 0; j < drifts.size(); ++j) {
    const existence::Coordinates coordinates(weighted, reach_of(weighted, drifts[j]), {}, budget);
    setting.drifts[j].weight = power_of_two_near(std::pow(coordinates.dual_norm(drifts[j]), 2));
  }
  return setting;
}

void choose_split(const existence::WeakForm& weak, const existence::Production& production,
                  existence::Certificate& certificate, const Budget& budget) {
  certificate.margin = usual_margin;
  certificate.cutoff = 1.1 * std::pow(existence::above(weak.least_wavenumber), 2);
  const Mode whole = production.reach();
  for (double before = std::numeric_limits<double>::infinity();;) {
    const existence::LowerNorm lower = production.lower_norm(certificate.cutoff);
    // Each axis may drop its share. The first cutoffs are far too low, and need only a rough bound.
    const double allowed = dropped_from_production * std::max(1.0, production.remainder(lower, {}) / 4) /
                           static_cast<double>(weak.geometry().axes.size());
    certificate.production_reach = {};
    for (const std::size_t axis : weak.geometry().axes) {
      Mode cut = whole;
      int& enough = certificate.production_reach.at(axis) = whole.at(axis);
      for (int few = -1; enough - few > 1;) {
        cut.at(axis) = (few + enough) / 2;
        (production.remainder(lower, cut) <= allowed ? enough : few) = cut.at(axis);
      }
    }
    const double gain = production.bounded(lower, certificate.production_reach, budget).gain;
    if (gain <= drawn_by_high_modes) return;
    existence::require(gain < 0.995 * before || gain < 1.05 * drawn_by_high_modes,
                       fmt::format("the linear part does not dominate: even the highest modes may draw "
                                   "{:.2g} of their energy from the other terms",
                                   gain));
    before = gain;
    // The gain falls as some power of the cutoff, and too large a step would cost low modes.
    const double excess = gain / drawn_by_high_modes;
    certificate.cutoff *= std::max(excess > 2 ? std::pow(excess, 0.4) : 1.01 * excess, 1.02);
  }
}

double allowed_residual(const existence::Bounds& bounds, double inverse) {
  return regular_radius(bounds, inverse) / (2.5 * room_in_radii * inverse);
}

bool choose_radii(const existence::Bounds& bounds, double inverse, existence::Certificate& certificate) {
  if (!(bounds.residual <= allowed_residual(bounds, inverse))) return false;
  certificate.unique_within = two_digits(regular_radius(bounds, inverse), false);
  double radius = 0;
  for (int step = 0; step < 50; ++step)
    radius = room_in_radii * inverse * (bounds.residual + bounds.lipschitz(radius) * radius * radius / 2);
  certificate.radius = two_digits(radius, true);
  return bounds.close(inverse, certificate.radius, certificate.unique_within);
}

}  // namespace triad::proving
